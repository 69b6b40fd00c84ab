// The brief: the first thing to read, after any doubts on how the file was read.

import { choice, section, tick } from "../controls.js";
import { h } from "../dom.js";
import { files } from "../jobs.js";
import { definitionOffer } from "../panels/data.js";
import { doubtList } from "../panels/doubts.js";
import { choose, store } from "../store.js";
import { t } from "../words.js";
import { documentPane } from "./document.js";

export function briefPanel() {
  const { hasOwnModel, choices: { brief_reads_model: readsModel } } = store.state;
  const questions = store.state.survey.questions.filter((each) => each.items.length).map(({ name, title }) => [name, title]);
  const offer = definitionOffer();
  return [
    offer,
    doubtList(offer ? 1 : 2),
    section(t("brief.take"), files("brief_pdf", "brief_pptx", "brief_docx")),
    section(t("brief.adjust"), choice("focus", [[null, t("brief.no_focus")], ...questions]),
      hasOwnModel ? tick(t("label.brief_reads_model"), readsModel, (is) => choose("brief_reads_model", is)) : null,
      h("p.note", {}, t(hasOwnModel && readsModel ? "brief.own" : "brief.hint"))),
  ];
}

export const briefPane = () => documentPane("brief");
