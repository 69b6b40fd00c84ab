// What the server last said, what the page is showing, and the requests between them.

export const store = {
  start: null,
  state: null,
  jobs: {},
  /** The last refusal, with the control that it stands beside. */
  problem: null,
  /** What the last click did besides, likewise. */
  notice: null,
  /** What the user is asked before any work is replaced. */
  question: null,
  /** What is typed in each search box. */
  searches: {},
  pending: 0,
  isLost: false,
  view: {
    step: "read", page: "brief", figure: "categories", axes: [1, 2], threshold: null, supplementary: true,
    passive: false, confidence: false, colour: "question", hidden: [], by: null, ellipses: "concentration",
    tool: "lasso", zoom: null, region: null, table: {}, sort: null, open: {}, merging: {}, crossed: null, target: null,
  },
};

let redraw = () => {};
export const onChange = (listener) => { redraw = listener; };
export const changed = () => redraw();

/** The server refuses a change, or a file, to a tab whose `edition` is no longer its own. */
export async function post(path, body, { isSure = false } = {}) {
  const headers = { "framestat-edition": store.state?.edition ?? "", ...(isSure ? {} : { "framestat-ask": "yes" }) };
  let response;
  try {
    response = await fetch(path, { method: "POST", headers, body: body instanceof Blob ? body : JSON.stringify(body ?? {}) });
  } catch {
    store.isLost = true;
    throw new Error("");
  }
  store.isLost = response.status === 403;
  const isJson = response.headers.get("content-type") === "application/json";
  const answer = isJson ? await response.json() : { problem: await response.text() };
  if (answer.isQuestion) return await agreed(answer.problem) ? post(path, body, { isSure: true }) : store.state;
  if (!response.ok) throw Object.assign(new Error(answer.problem), { isStale: answer.isStale });
  return answer;
}

const agreed = (text) => new Promise((resolve) => {
  const answer = (isAgreed) => {
    store.question = null;
    resolve(isAgreed);
    changed();
  };
  store.question = { text, answer };
  changed();
});

export const ask = (name, body) => post(`ask/${name}`, body);

/** An answer about an older state never replaces a newer one. */
export function accept(state) {
  if (store.state && state.version < store.state.version) return;
  store.state = state;
  store.jobs = state.jobs;
}

let queue = Promise.resolve();

/** Changes go one at a time, in the order of the clicks. What no `control` asked for leaves a refusal in sight. */
export function enqueue(control, request) {
  store.pending += 1;
  if (control) store.problem = store.notice = null;
  markBusy();
  queue = queue.then(request).then(async (state) => {
    // Another tab may have changed the language.
    if (state.language !== store.start.language) store.start = await ask("start");
    if (control && state.version > store.state.version && state.notices.length) store.notice = { control, texts: state.notices };
    accept(state);
  }).catch(async (error) => {
    store.problem = { control: (!error.isStale && control) || "page", text: error.message };
    if (error.isStale) accept(await ask("state"));
  }).finally(() => {
    store.pending -= 1;
    changed();
  }).catch(reportError);
  return queue;
}

/** A `body` that is a function is called when its turn comes, and so sees the earlier changes. */
export const send = (control, name, body) =>
  enqueue(control, () => ask(name, typeof body === "function" ? body() : body));

export const choose = (key, value) => send(key, "set", { [key]: value });

export function toggleIn(key, item, isIn) {
  const others = () => store.state.choices[key].filter((each) => each !== item);
  return send(key, "set", () => ({ [key]: isIn ? [...others(), item] : others() }));
}

let isSaving = false;
let saved = null;

/** One request at a time, so that the last view is the one that is kept. */
async function saveView() {
  if (isSaving) return;
  isSaving = true;
  while (saved !== store.view) {
    saved = store.view;
    await ask("view", saved).catch(() => {});
  }
  isSaving = false;
  markBusy();
}

export function show(changes) {
  store.view = { ...store.view, ...changes };
  saveView();
  changed();
}

/** To another step or page. What was said beside a control does not follow. */
export function go(changes) {
  store.problem = store.notice = null;
  show(changes);
}

const queries = new Map();

export const markBusy = () => document.body.classList.toggle("busy",
  !store.question && (isSaving || store.pending > 0 || [...queries.values()].some((each) => each.isAwaited)));

/** The answer about the current result; null until it comes, and the page is then redrawn. */
export function query(name, body) {
  const { version } = store.state;
  const key = JSON.stringify([version, store.start.language, body]);
  if (queries.get(name)?.key !== key && !store.pending) {
    const entry = { key, answer: null, isAwaited: true };
    queries.set(name, entry);
    ask(name, body).catch((error) => ({ problem: error.message, version })).then((answer) => {
      if (queries.get(name) !== entry) return;
      entry.isAwaited = false;
      if (answer.version === version) entry.answer = answer;
      else send(null, "state");
      changed();
    });
  }
  return queries.get(name)?.key === key ? queries.get(name).answer : null;
}
