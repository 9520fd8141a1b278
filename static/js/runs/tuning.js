// The page of Taguchi's trials.
import { BEST_AND_MEAN, Curve } from "../charts/curve.js";
import { showSmallCharts } from "../charts/small-charts.js";
import { byId } from "../dom.js";
import { follow } from "./follow.js";

const curve = new Curve(byId("curve"), BEST_AND_MEAN);

follow({
  noun: "schedule",
  onPoints: (points) => curve.show(points),
  onAnswer: (news) => showSmallCharts(byId("factors"), news.factors, ["Factor", "Level", "Ratio"], { sharesScale: true }),
});
