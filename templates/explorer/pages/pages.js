// Step 2: what there is to read. Each page has its pane, and may have a panel of choices.

import { button } from "../controls.js";
import { h } from "../dom.js";
import { readingPane } from "../results/read.js";
import { go, store } from "../store.js";
import { t } from "../words.js";
import { briefPane, briefPanel } from "./brief.js";
import { crossingPane, crossingPanel } from "./crossing.js";
import { segmentsPane, segmentsPanel } from "./segments.js";
import { wavesPane, wavesPanel } from "./waves.js";

const PAGES = {
  brief: { panel: briefPanel, pane: briefPane },
  crossing: { panel: crossingPanel, pane: crossingPane },
  segments: { panel: segmentsPanel, pane: segmentsPane },
  waves: { panel: wavesPanel, pane: wavesPane },
  map: { pane: readingPane },
};

/** A table of counts has only its map. */
export function shownPage() {
  const key = store.state.survey && Object.hasOwn(PAGES, store.view.page) ? store.view.page : "map";
  return { key, ...PAGES[key] };
}

export function pageTabs() {
  if (!store.state?.survey || store.view.step !== "read") return null;
  const tab = (key) => button(t(`page.${key}`), () => go({ page: key }), { "aria-pressed": shownPage().key === key });
  return h("div.pages", { role: "group", "aria-label": t("step.read") }, Object.keys(PAGES).map(tab));
}
