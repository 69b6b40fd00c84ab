// The frame of the page: its header, the step's panel, and the result beside it.

import { awayPanel } from "./panels/away.js";
import { button, menu, problemAt } from "./controls.js";
import { dataPanel, watchDrops, welcome } from "./panels/data.js";
import { h, patch } from "./dom.js";
import { followJobs } from "./jobs.js";
import { modelPanel } from "./panels/model.js";
import { drawFigure, readingPane } from "./results/read.js";
import { accept, ask, enqueue, markBusy, onChange, send, show, store } from "./store.js";
import { t } from "./words.js";

const PANELS = { data: dataPanel, model: modelPanel, read: null, away: awayPanel };

const setLanguage = (language) => enqueue("page", async () => {
  const start = await ask("start", { language });
  const state = await ask("state");
  store.start = start;
  return state;
});

function header() {
  const { state, view, start } = store;
  const step = (key, at) => button([h("b", {}, String(at + 1)), t(`step.${key}`)], () => show({ step: key }),
    { "aria-current": view.step === key && "step" });
  const travel = (key, can) => button(t(key), () => can && send("page", key), { "aria-disabled": !can });
  return h("header", {},
    h("h1", {}, "framestat", state?.choices ? h("span", {}, state.name ?? t("data.frame")) : null),
    state?.choices ? h("nav", { "aria-label": t("step.all") }, Object.keys(PANELS).map(step)) : null,
    h("div.tools", {},
      state?.choices ? [travel("undo", state.canUndo), travel("redo", state.canRedo)] : [null, null],
      menu(Object.entries(start.languages), start.language, setLanguage, { "aria-label": t("label.language") })));
}

function body() {
  const { state, view } = store;
  if (!state) return h("p.starting", { role: "status" }, t("data.opening"));
  if (!state.choices) return welcome();
  const panel = PANELS[view.step];
  return h("div.columns", { class: `at-${view.step}` },
    panel ? h("aside.panel", { "data-key": view.step, "aria-label": t(`step.${view.step}`) }, panel()) : null,
    readingPane());
}

function render() {
  document.documentElement.lang = store.start.language;
  const page = h("div", { id: "page" },
    header(),
    h("div.banner", {}, store.isLost ? h("p.problem", { role: "alert" }, t("lost")) : problemAt("page")),
    body());
  patch(document.getElementById("page"), page, store.pending > 0);
  if (store.problem && !store.problem.isSeen) {
    store.problem.isSeen = true;
    document.querySelector(".panel .problem")?.scrollIntoView({ block: "nearest" });
  }
  drawFigure();
  markBusy();
  followJobs();
}

function onKey(event) {
  const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
  if ((key !== "z" && key !== "y") || event.target.matches("[type=text], [type=number]")) return;
  event.preventDefault();
  if (store.state?.choices) send("page", key === "y" || event.shiftKey ? "redo" : "undo");
}

store.start = await ask("start", { preferred: navigator.languages });
store.view = { ...store.view, ...store.start.view };
onChange(render);
render();
accept(await ask("state"));
render();
watchDrops();
addEventListener("keydown", onKey);
addEventListener("resize", drawFigure);
