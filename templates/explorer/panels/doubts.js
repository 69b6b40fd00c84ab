// The readings that are not sure, the weightiest first, each with its two readings.

import { button, isOpen, problemAt, setOpen } from "../controls.js";
import { h } from "../dom.js";
import { send, show, store } from "../store.js";
import { capital, t } from "../words.js";

const FEWEST = 5;

function doubtCard({ key, question, title, items, readAs, mightBe, why, needsOrder }) {
  const control = `doubt ${key}`;
  const { answers } = store.state.survey.questions.find(({ name }) => name === question);
  const common = answers.filter(({ count }) => count >= FEWEST).map(({ label }) => label);
  // An order is for the user to check, so its question is opened.
  const settle = async (other) => {
    const isOrdered = other && needsOrder;
    await send(isOrdered ? `question ${question}` : control, "doubt", { key, other });
    if (!isOrdered) return;
    store.searches.data = "";
    if (store.notice) store.notice.isSeen = false;
    show({ step: "data", open: { ...store.view.open, [`question ${question}`]: true } });
  };
  const reading = (other, text) => button([h("small", {}, t(other ? "doubts.take" : "doubts.keep")), capital(text)],
    () => settle(other), { class: "reading-choice" });
  return h("div.doubt", { "data-key": key },
    h("p", {}, h("b", {}, title), items.length ? h("small", {}, ` ${items.join(" · ")}`) : null),
    common.length ? h("p.note", {}, h("span.clamped", {}, t("doubts.answers", { answers: common.join(" · ") }))) : null,
    h("div.readings", {}, reading(false, readAs), reading(true, mightBe)),
    h("p.note", {}, t("doubts.why", { why })),
    problemAt(control));
}

export function doubtList(first = 3) {
  const { doubts } = store.state;
  if (!doubts.length) return null;
  const isWhole = isOpen("doubts");
  const more = doubts.length - first;
  return h("section.doubts", {},
    h("h3", {}, t("doubts.title", { count: doubts.length })),
    h("p.note", {}, t("doubts.hint")),
    doubts.slice(0, isWhole ? undefined : first).map(doubtCard),
    more > 0 ? button(t(isWhole ? "doubts.fewer" : "doubts.more", { count: more }), () => setOpen("doubts", !isWhole), { class: "link" }) : null);
}
