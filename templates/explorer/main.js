// The frame of the page: its header, the step's panel, and the result beside it.

import { button, menu, shownNotice, shownProblem } from "./controls.js";
import { h, patch } from "./dom.js";
import { followJobs } from "./jobs.js";
import { offers, questionDialog, saveButton } from "./keeping.js";
import { awayPanel } from "./panels/away.js";
import { dataPanel, watchDrops, welcome } from "./panels/data.js";
import { modelPanel } from "./panels/model.js";
import { pageTabs, shownPage } from "./pages/pages.js";
import { drawFigure, readingPane, revealCautions } from "./results/read.js";
import { accept, ask, enqueue, go, markBusy, onChange, send, store } from "./store.js";
import { t } from "./words.js";

const STEPS = ["data", "read", "model", "away"];
const PANELS = { data: dataPanel, model: modelPanel, away: awayPanel };

const setLanguage = (language) => enqueue("page", async () => {
  const start = await ask("start", { language });
  const state = await ask("state");
  store.start = start;
  return state;
});

function header() {
  const { state, view, start } = store;
  const step = (key, at) => button([h("b", {}, String(at + 1)), t(`step.${key}`)], () => go({ step: key }),
    { "aria-current": view.step === key && "step" });
  const travel = (key, can) => button(t(key), () => can && send("page", key), { "aria-disabled": !can });
  return h("header", {},
    h("h1", {}, "framestat", state?.choices ? h("span", {}, state.name ?? t("data.frame")) : null),
    state?.choices ? h("nav", { "aria-label": t("step.all") }, STEPS.map(step)) : null,
    h("div.tools", {},
      state?.choices ? [travel("undo", state.canUndo), travel("redo", state.canRedo), saveButton()] : [null, null, null],
      menu(Object.entries(start.languages), start.language, setLanguage, { "aria-label": t("label.language") })));
}

function body() {
  const { state, view } = store;
  if (!state) return h("p.starting", { role: "status" }, t("data.opening"));
  if (!state.choices) return welcome();
  const page = view.step === "read" ? shownPage() : { key: view.step, panel: PANELS[view.step], pane: readingPane };
  const panel = page.panel?.();
  return h("div.columns", { class: `at-${page.key}` },
    panel ? h("aside.panel", { "data-key": page.key, "aria-label": t(`step.${view.step}`) }, panel) : null,
    page.pane());
}

/** What has no control in sight to stand beside is said here. */
function banner() {
  const { isLost, problem, notice } = store;
  return h("div.banner", {},
    isLost ? h("p.problem", { role: "alert" }, t("lost")) : null,
    problem?.text && !problem.isPlaced ? shownProblem() : null,
    notice && !notice.isPlaced ? shownNotice() : null,
    store.state ? offers() : null);
}

function render() {
  document.documentElement.lang = store.start.language;
  const said = [store.problem, store.notice].filter(Boolean);
  for (const each of said) each.isPlaced = false;
  const contents = body();
  const page = h("div", { id: "page" }, header(), banner(), pageTabs(), contents, questionDialog());
  patch(document.getElementById("page"), page, store.pending > 0);
  for (const each of said.filter(({ isSeen }) => !isSeen)) {
    each.isSeen = true;
    document.querySelector(".said")?.scrollIntoView({ block: each.control.startsWith("question ") ? "center" : "nearest" });
  }
  document.querySelector(".asking:not(:focus-within) button")?.focus();
  revealCautions();
  drawFigure();
  markBusy();
  followJobs();
}

function onKey(event) {
  if (store.question) return event.key === "Escape" && store.question.answer(false);
  const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
  if ((key !== "z" && key !== "y") || event.target.matches("[type=text], [type=number], [type=search]")) return;
  event.preventDefault();
  if (store.state?.choices) send("page", key === "y" || event.shiftKey ? "redo" : "undo");
}

store.start = await ask("start", { preferred: navigator.languages });
store.view = { ...store.view, ...store.start.view };
onChange(render);
render();
accept(await ask("state"));
if (store.state.notices.length && !store.start.view.step) store.notice = { control: "page", texts: store.state.notices };
if (store.state.table && !store.start.view.step) store.view.step = "model";
render();
watchDrops();
addEventListener("keydown", onKey);
addEventListener("resize", drawFigure);
// Another tab may have changed the study meanwhile.
document.addEventListener("visibilitychange", () => document.hidden || send(null, "state"));
