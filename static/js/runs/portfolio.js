// The page of a portfolio's run.
import { Cash } from "../charts/cash.js";
import { BEST_AND_MEAN, Curve } from "../charts/curve.js";
import { Gantt } from "../charts/gantt.js";
import { Loads } from "../charts/loads.js";
import { showSmallCharts } from "../charts/small-charts.js";
import { byId } from "../dom.js";
import { follow } from "./follow.js";

const curve = new Curve(byId("curve"), BEST_AND_MEAN);
const [gantt, loads, cash] = [new Gantt(byId("gantt"), { folded: true }), new Loads(byId("loads")), new Cash(byId("cash"))];

follow({
  noun: "schedule",
  onPoints: (points) => curve.show(points),
  onAnswer(news) {
    const timeline = news.gantt?.timeline ?? { length: 0 };
    gantt.show(news.gantt);
    loads.show(news.loads, timeline);
    cash.show(news.cash, timeline);
    showSmallCharts(byId("levels"), news.levels, ["Resource", "Level", "NPV"]);
  },
});
