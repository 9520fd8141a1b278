// The manager's pages. While a round is open, the parts marked `data-live` follow the answers.
import "../charts/ranges.js";
import { enablePicker } from "../picker.js";
import { keepFresh } from "../refresh.js";

const roundOn = (page) => page.getElementById("round")?.dataset.round;

document.querySelectorAll(".picker").forEach(enablePicker);
if (roundOn(document)?.endsWith("open")) keepFresh((page) => roundOn(page) !== roundOn(document));
