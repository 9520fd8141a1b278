// The coordinator's board.
import { keepFresh } from "../refresh.js";

const hasBegun = (page) => !page.querySelector("[value=start]");

keepFresh((page) => hasBegun(page) !== hasBegun(document));
