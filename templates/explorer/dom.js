// Elements are built from text nodes and attributes, never from markup, so a label stays text.

const LIVE = ["checked", "value", "indeterminate"];

/** A child that is absent keeps its place, so that its neighbours are matched by `patch`. */
export function h(tag, properties, ...children) {
  const [name, ...classes] = tag.split(".");
  const element = document.createElement(name);
  if (classes.length) element.className = classes.join(" ");
  for (const child of children.flat(Infinity)) {
    const isAbsent = child === null || child === undefined || child === false;
    element.append(isAbsent ? document.createComment("") : child);
  }
  element.live = {};
  for (const [key, value] of Object.entries(properties ?? {})) {
    if (key.startsWith("on") || LIVE.includes(key)) element[key] = element.live[key] = value;
    else if (key.startsWith("aria-") && typeof value === "boolean") element.setAttribute(key, value);
    else if (key === "class") element.classList.add(...(value || "").split(" ").filter(Boolean));
    else if (value || value === 0) element.setAttribute(key, value === true ? "" : value);
  }
  return element;
}

const keyOf = (node) => `${node.nodeName} ${node.dataset?.key ?? ""}`;

/** Makes `old` like `fresh` in place, which keeps the focus, the scrolling and a click under way. */
export function patch(old, fresh, keepsInputs) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.data !== fresh.data) old.data = fresh.data;
    return;
  }
  if ("foreign" in old.dataset) return;
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  const children = [...fresh.childNodes];
  children.forEach((child, at) => {
    const own = old.childNodes[at];
    if (!own) old.append(child);
    else if (keyOf(own) === keyOf(child)) patch(own, child, keepsInputs);
    else own.replaceWith(child);
  });
  while (old.childNodes.length > children.length) old.lastChild.remove();

  const isBeingTyped = old === document.activeElement && old.matches("[type=text], [type=number], [type=search]")
    && old.live?.value === fresh.live.value;
  for (const key of new Set([...Object.keys(old.live ?? {}), ...Object.keys(fresh.live)])) {
    if (key.startsWith("on")) old[key] = fresh.live[key] ?? null;
    else if (!keepsInputs && !isBeingTyped && key in fresh.live) old[key] = fresh.live[key];
  }
  old.live = fresh.live;
}
