import { Gantt } from "../charts/gantt.js";
import { byId, pageData } from "../dom.js";

new Gantt(byId("gantt"), { steady: true }).show(pageData());
