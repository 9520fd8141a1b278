// The page of an operation's run.
import { Curve } from "../charts/curve.js";
import { Gantt } from "../charts/gantt.js";
import { Heat } from "../charts/heat.js";
import { byId } from "../dom.js";
import { follow } from "./follow.js";

const curve = new Curve(byId("curve"), [
  { name: "By urgency", field: "by_urgency", colour: "critical", line: { width: 1.25 } },
  { name: "By skill", field: "by_skill", colour: "muted", line: { width: 1.25 } },
  { name: "Best", field: "best", colour: "accent" },
]);
const gantt = new Gantt(byId("gantt"));
const flow = new Heat(byId("flow"), ["Task", "From arrival", "Share"], ".0%");
const pheromone = new Heat(byId("pheromone"), ["Trail", "At", "Pheromone"], ".3f");

follow({
  noun: "simulation",
  onPoints: (points) => curve.show(points),
  onAnswer(news) {
    gantt.show(news.gantt);
    flow.show(news.flow);
    pheromone.show(news.pheromone);
  },
});
