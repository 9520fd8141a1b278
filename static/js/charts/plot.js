// The one place that calls plotly.
import { element } from "../dom.js";

// plotly.js is large, so it loads while the rest of the page already works.
const plotly = new Promise((resolve) => {
  const src = new URL("../../lib/plotly.min.js", import.meta.url);
  document.head.append(element("script", { src, onload: () => resolve(window.Plotly) }));
});

const CONFIG = { displayModeBar: false, showSendToCloud: false, showTips: false };

export const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

export const onThemeChange = (redraw) => matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);

/** plotly reads some HTML in labels, so users' text must pass through this. */
export const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

export const axis = (settings) => ({ gridcolor: colour("line"), zeroline: false, automargin: true, ...settings });

/** `beforeDrawing` runs in the same frame as the drawing. */
export async function draw(node, traces, layout, beforeDrawing = () => {}) {
  const library = await plotly;
  const font = { family: colour("font"), size: 11, color: colour("muted") };
  const shared = {
    font,
    paper_bgcolor: "rgba(0,0,0,0)",
    plot_bgcolor: "rgba(0,0,0,0)",
    showlegend: false,
    hoverlabel: {
      align: "left",
      bgcolor: colour("surface"),
      bordercolor: colour("edge"),
      font: { ...font, size: 12, color: colour("text") },
    },
    // On a touch screen, a drag must scroll the page.
    dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
    uirevision: "keep the viewer's zoom",
  };
  beforeDrawing();
  await library.react(node, traces, { ...shared, ...layout }, { ...CONFIG, responsive: !layout.width });
}
