// The brief: the first thing to read, after any doubts on how the file was read.

import { choice, section } from "../controls.js";
import { h } from "../dom.js";
import { files } from "../jobs.js";
import { doubtList } from "../panels/doubts.js";
import { store } from "../store.js";
import { t } from "../words.js";
import { documentPane } from "./document.js";

export function briefPanel() {
  const questions = store.state.survey.questions.filter((each) => each.items.length).map(({ name, title }) => [name, title]);
  return [
    doubtList(),
    section(t("brief.take"), files("brief_pdf", "brief_pptx", "brief_docx")),
    section(t("brief.adjust"), choice("focus", [[null, t("brief.no_focus")], ...questions]), h("p.note", {}, t("brief.hint"))),
  ];
}

export const briefPane = () => documentPane("brief");
