// Work in the background: its progress, and the file that it ends in.

import { alert, button, problemAt, reasonFor } from "./controls.js";
import { h } from "./dom.js";
import { ask, changed, enqueue, send, store } from "./store.js";
import { t } from "./words.js";

const POLL = 250;
const ended = new Set();
/** By its number, what this tab asked of each job. Another tab's files are not for this one. */
const asked = new Map();
let timer = null;

/** It waits its turn behind the changes, so that it is of the result that they lead to. */
export const startJob = (kind, name, body) => enqueue(`job ${kind}`, async () => {
  const jobs = await ask(name, body);
  if (jobs[kind]) asked.set(jobs[kind].number, JSON.stringify(body));
  return { ...store.state, jobs };
});

async function poll() {
  const { state } = store;
  const jobs = await ask("jobs").catch(() => null);
  timer = null;
  if (store.state === state) store.jobs = jobs ?? {};
  changed();
}

const link = (kind, ...text) => h("a", { href: `file/${kind}?number=${store.jobs[kind].number}`, download: true }, text);

export function followJobs() {
  for (const [kind, job] of Object.entries(store.jobs)) {
    if (job.running) timer ??= setTimeout(poll, POLL);
    if (job.running || ended.has(job.number)) continue;
    ended.add(job.number);
    if (job.waiting && asked.has(job.number)) link(kind).click();
    if (kind === "stability") send(null, "state");
    if (["work", "study"].includes(kind) && !job.problem) setTimeout(() => send(null, "state"), POLL);
  }
}

/** Whether the last file of this kind is of what the page now shows. */
export function downloaded(kind, body = { kind }) {
  const job = store.jobs[kind];
  return !!job && !job.running && !job.problem && job.version === store.state.version
    && job.language === store.start.language && asked.get(job.number) === JSON.stringify(body);
}

export function jobStatus(kind, body) {
  const job = store.jobs[kind];
  if (!job) return problemAt(`job ${kind}`);
  if (job.running) {
    const bar = h("progress", { max: 1, "aria-label": t("job.running") });
    if (job.share !== null) bar.setAttribute("value", job.share);
    return h("div.job", {}, bar, button(t("job.cancel"), () => startJob(kind, "cancel", { kind }), { class: "small" }));
  }
  if (job.problem) return alert(job.problem);
  if (kind === "stability" || !asked.has(job.number)) return problemAt(`job ${kind}`);
  if (!downloaded(kind, body)) {
    const onclick = (event) => {
      event.preventDefault();
      startJob(kind, "write", body);
    };
    return problemAt(`job ${kind}`) ?? h("p.note", {}, t("job.outdated"), " ", h("a", { href: "#", onclick }, t("job.again")));
  }
  return h("div", { role: "status" },
    h("p.note", {}, t("job.done"), " ", link(kind, t("job.again"))),
    job.warnings.map((text) => h("p.warning", {}, text)));
}

/** A button that downloads a file, with what the file is for. */
export function file(kind, { isMain = false, shown = {} } = {}) {
  const reason = reasonFor(kind);
  const body = { kind, shown };
  const write = () => store.jobs[kind]?.running || startJob(kind, "write", body);
  return h("div.file", { "data-key": kind },
    button(t(`file.${kind}`), write, { class: isMain && "main", disabled: !!reason, "aria-describedby": `about-${kind}` }),
    h("p.note", { id: `about-${kind}` }, reason ?? t(`about.${kind}`)),
    h("div.status", {}, jobStatus(kind, body)));
}

/** Those that this installation writes. */
export const files = (...kinds) => kinds.filter((kind) => store.start.files.includes(kind)).map((kind, at) => file(kind, { isMain: !at }));
