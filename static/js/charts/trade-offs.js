// The plans of one run, on the three criteria. A click opens one.
import { element } from "../dom.js";
import { axis, colour, draw, onThemeChange, plain } from "./plot.js";

const TITLES = ["Plan", "Length", "Ups and downs", "Cash"];

export async function showTradeOffs(section, plans) {
  section.hidden = !plans.length;
  if (!plans.length) return;
  const open = Number(section.dataset.open);
  const rows = plans.map(({ label, figures }, position) =>
    element("tr", { ariaCurrent: position === open ? "true" : null }, [
      element("td", {}, element("a", { href: `?plan=${position}` }, label)),
      ...figures.map((text) => element("td", { className: "end" }, text)),
    ]),
  );
  const head = element("tr", {}, TITLES.map((title, i) => element("th", { className: i ? "end" : "" }, title)));
  section.querySelector(".table-scroll").replaceChildren(element("table", {}, [element("thead", {}, head), element("tbody", {}, rows)]));
  const node = section.querySelector(".figure");
  node.hidden = plans.length < 2;
  if (node.hidden) return (section.querySelector(".hint").textContent = "No plan was found that is better than this on any of the three.");
  await drawPlans(node, plans, open);
  node.on("plotly_click", ({ points }) => window.location.assign(`?plan=${points[0].pointIndex}`));
  onThemeChange(() => drawPlans(node, plans, open));
}

function drawPlans(node, plans, open) {
  const values = (name) => plans.map(({ criteria }) => criteria[name]);
  const upright = new Set(values("fluctuation")).size > 1 ? "fluctuation" : "cash";
  const trace = {
    x: values("makespan"),
    y: values(upright),
    text: plans.map(({ label }) => label),
    hovertext: plans.map(({ label, figures }) => [`<b>${label}</b>`, ...figures.map((text, i) => `${TITLES[i + 1]}: ${plain(text)}`)].join("<br>")),
    hoverinfo: "text",
    mode: "markers+text",
    textposition: plans.map((_, position) => (position === open ? "bottom center" : "top center")),
    textfont: { color: colour("text") },
    cliponaxis: false,
    marker: { size: 14, color: plans.map((_, position) => colour(position === open ? "accent" : "ghost")) },
  };
  return draw(node, [trace], {
    margin: { l: 60, r: 44, t: 26, b: 44 },
    hovermode: "closest",
    dragmode: false,
    xaxis: axis({ title: { text: "Working days" } }),
    yaxis: axis({ title: { text: upright === "cash" ? "Cash" : "Ups and downs" }, nticks: 5 }),
  });
}
