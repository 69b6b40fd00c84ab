// Conveniences only: without this script every figure, number and table is still there.
(() => {
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

  const tip = document.body.appendChild(make("div", { id: "tip", hidden: true, role: "tooltip" }));
  for (const title of document.querySelectorAll(".tips title")) {
    title.parentNode.dataset.tip = title.textContent;
    title.remove();
  }
  const showTip = ({ target }) => {
    tip.hidden = !target.dataset?.tip;
    if (tip.hidden) return;
    tip.textContent = target.dataset.tip;
    tip.style.left = 0;
    const point = target.getBoundingClientRect();
    const room = document.documentElement.clientWidth - tip.offsetWidth - 4;
    const above = point.top - tip.offsetHeight - 4;
    tip.style.left = `${Math.max(4, Math.min(point.left - tip.offsetWidth / 2, room))}px`;
    tip.style.top = `${above > 0 ? above : point.bottom + 4}px`;
  };
  addEventListener("pointerover", showTip);
  addEventListener("pointerdown", showTip);
  addEventListener("wheel", () => (tip.hidden = true), { passive: true });
  addEventListener("touchmove", () => (tip.hidden = true), { passive: true });

  for (const figure of document.querySelectorAll("figure")) {
    const views = [...figure.querySelectorAll(".view[data-name]")];
    if (!views.length) continue;
    const choose = (chosen) =>
      views.forEach((view, at) => {
        view.classList.toggle("unchosen", at !== chosen);
        buttons[at].setAttribute("aria-pressed", at === chosen);
      });
    const buttons = views.map((view, at) =>
      make("button", { type: "button", textContent: view.dataset.name, onclick: () => choose(at) }),
    );
    figure.insertBefore(make("div", { className: "planes" }), views[0]).append(...buttons);
    choose(0);
  }

  const { decimal } = document.documentElement.dataset;
  const numberIn = (text) => {
    const kept = [...text].filter((letter) => /[\d−]/.test(letter) || letter === decimal);
    return parseFloat(kept.join("").replace("−", "-").replace(decimal, "."));
  };
  const collator = new Intl.Collator(undefined, { numeric: true });

  // A click sorts, a second reverses, and a third brings back the report's own order.
  for (const table of document.querySelectorAll("table.sortable")) {
    const bodies = [...table.tBodies].map((body) => [body, [...body.rows]]);
    const rows = [...table.querySelectorAll("tbody tr:not(.group, .total)")];
    const heads = [...table.tHead.lastElementChild.cells];
    if (rows.length < 3) continue;
    for (const row of rows) {
      const group = row.parentNode.querySelector(".group td");
      if (group) row.cells[0].append(make("span", { className: "of", textContent: ` (${group.textContent})` }));
    }
    const sort = (head, column) => {
      const texts = rows.map((row) => row.cells[column].textContent);
      const isText = texts.some((text) => /\p{L}/u.test(text));
      const steps = isText ? ["ascending", "descending"] : ["descending", "ascending"];
      const order = steps[steps.indexOf(head.getAttribute("aria-sort")) + 1];
      heads.forEach((each) => each.removeAttribute("aria-sort"));
      bodies.forEach(([body, own]) => body.append(...own));
      table.classList.toggle("sorted", Boolean(order));
      if (!order) return;
      head.setAttribute("aria-sort", order);
      const sign = order === "ascending" ? 1 : -1;
      const compare = (a, b) => {
        if (isText) return sign * collator.compare(texts[a], texts[b]);
        const [first, second] = [numberIn(texts[a]), numberIn(texts[b])];
        return isNaN(first) - isNaN(second) || sign * (first - second) || 0;
      };
      bodies[0][0].prepend(...[...rows.keys()].sort(compare).map((at) => rows[at]));
    };
    heads.forEach((head, column) => {
      if (!head.textContent) return;
      const onclick = () => sort(head, column);
      head.replaceChildren(make("button", { type: "button", textContent: head.textContent, onclick }));
    });
  }
})();
