// Brings a page up to date in place, so that the focus, the scrolling and whatever is being typed stay as they are.

// These belong to the browser's side alone.
const isLocal = (element, name) =>
  name.startsWith("data-local") || (name === "open" && element.tagName === "DETAILS");

const seenOf = (form) => form.querySelector("[name=seen]").value;

function patchAttributes(element, fresh) {
  for (const { name } of [...element.attributes]) {
    if (!fresh.hasAttribute(name) && !isLocal(element, name)) element.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (element.getAttribute(name) !== value) element.setAttribute(name, value);
  }
}

function takeValue(control, fresh) {
  if (control.type === "checkbox") control.checked = fresh.checked;
  else if (control.type !== "file") control.value = fresh.value;
}

export function patch(node, fresh) {
  if (node.nodeType !== Node.ELEMENT_NODE) {
    if (node.nodeValue !== fresh.nodeValue) node.nodeValue = fresh.nodeValue;
    return;
  }
  if (node.matches("[data-kept], [data-local-unsaved]")) return;
  // A field shows the value from the file only when that is another than the one which it last sent or showed.
  const outdated = node.matches("[data-live]") && seenOf(node) !== seenOf(fresh);
  const values = outdated ? [...fresh.cloneNode(true).elements] : [];
  patchAttributes(node, fresh);
  const byId = new Map([...node.children].filter((child) => child.id).map((child) => [child.id, child]));
  const wanted = new Set([...fresh.children].map((child) => child.id));
  for (const [id, child] of byId) if (!wanted.has(id)) child.remove();
  let place = node.firstChild;
  for (const child of [...fresh.childNodes]) {
    // What has no id is matched in its order, up to the next element that has one.
    const known = child.id ? byId.get(child.id) : place && !place.id ? place : null;
    if (known?.nodeName !== child.nodeName) {
      node.insertBefore(child, place);
      continue;
    }
    while (place && place !== known) {
      const passed = place;
      place = place.nextSibling;
      passed.remove();
    }
    if (place) place = place.nextSibling;
    else node.append(known);
    patch(known, child);
  }
  while (place) {
    const passed = place;
    place = place.nextSibling;
    passed.remove();
  }
  values.forEach((value, index) => takeValue(node.elements[index], value));
}
