// Keeping the work: saving it, taking it up again, and the question before any is replaced.

import { button, closer, fileButton } from "./controls.js";
import { h } from "./dom.js";
import { downloaded, startJob } from "./jobs.js";
import { upload } from "./panels/data.js";
import { ask, send, store } from "./store.js";
import { t } from "./words.js";

export function saveButton() {
  const { isUnsaved, isKept, name } = store.state;
  const isSaved = !isUnsaved && downloaded("work");
  return button(t(isSaved ? "keep.saved" : "keep.save"), () => startJob("work", "write", { kind: "work" }),
    { class: isUnsaved && "unsaved", title: t(isKept && name ? "keep.hint" : "keep.hint_unkept") });
}

const when = (seconds) => new Date(1000 * seconds).toLocaleString(store.start.language, { dateStyle: "long", timeStyle: "short" });
const dismiss = (what) => () => send("page", "dismiss", { what });

function earlierWork() {
  const [last, ...others] = store.state.offered;
  const takeUp = ({ name }) => () => send("page", "take_up", { name });
  const size = ({ count }) => t("keep.choices", { count });
  return h("div.offer", { role: "status" },
    h("p", {}, t("keep.offer", { when: when(last.time), size: size(last) })),
    button(t("keep.take_up"), takeUp(last), { class: "main" }),
    button(t("keep.not_now"), dismiss("offer")),
    h("details", {}, h("summary", {}, t("keep.more")),
      h("div.buttons", {},
        others.map((work) => button(`${when(work.time)} (${size(work)})`, takeUp(work))),
        button(t("keep.forget"), () => send("page", "forget")))));
}

function waitingStudy() {
  const { study: { name, lacking, hasData }, choices, name: open } = store.state;
  return h("div.offer", { role: "status" },
    h("p", {}, t("keep.waiting", { name, files: new Intl.ListFormat(store.start.language).format(lacking) })),
    fileButton(t("keep.choose"), upload),
    choices && !hasData ? button(t("keep.use_open", { name: open ?? t("data.frame") }), () => send("page", "use_open_data")) : null,
    closer(dismiss("study")));
}

export function offers() {
  const { offered, study } = store.state;
  const problem = store.jobs.work?.problem;
  return [offered.length ? earlierWork() : null, study ? waitingStudy() : null, problem ? h("p.problem", { role: "alert" }, problem) : null];
}

/** Not behind the other changes, as one of them is waiting for the answer. */
async function saveThen(go) {
  let jobs = await ask("write", { kind: "work" });
  while (jobs.work.running) jobs = await ask("jobs");
  if (!jobs.work.problem) h("a", { href: `file/work?number=${jobs.work.number}`, download: true }).click();
  go(!jobs.work.problem);
}

export function questionDialog() {
  if (!store.question) return null;
  const { text, answer } = store.question;
  return h("div.veil", {}, h("div.asking", { role: "alertdialog", "aria-modal": true, "aria-label": text },
    h("p", {}, text),
    h("div.buttons", {},
      button(t("keep.cancel"), () => answer(false)),
      button(t("keep.save_first"), () => saveThen(answer)),
      button(t("keep.go_on"), () => answer(true), { class: "main" }))));
}
