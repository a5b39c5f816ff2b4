// The server makes every page. This sends forms as they are filled in, and follows the files on the disk.

import { patch } from "./patch.js";

const TYPING_PAUSE = 400;
const WATCH_EVERY = 700;

const byId = (id) => document.getElementById(id);
const page = byId("page");
const notice = byId("notice");
const timers = new Map();
let queue = Promise.resolve();
let waiting = 0;
let closed = false;

function tell(text, insist) {
  notice.hidden = !text;
  notice.querySelector("p").textContent = text ?? "";
  byId("insist").hidden = !insist;
  byId("insist").onclick = insist;
}

// One request at a time, so that an answer never overtakes an edit.
function inTurn(work, quietly = false) {
  const count = (step) => {
    waiting += quietly ? 0 : step;
    if (!closed) byId("busy").hidden = !waiting;
  };
  count(1);
  queue = queue
    .then(() => closed || work())
    .catch((error) => {
      if (error instanceof TypeError) tell(notice.dataset.offline);
      reportError(error);
    })
    .finally(() => count(-1));
  return queue;
}

function showPreview() {
  const frame = byId("preview");
  const address = frame?.dataset.shows;
  if (!address || frame.dataset.localShown === address) return;
  const scrolled = frame.contentWindow.scrollY;
  frame.dataset.localShown = address;
  frame.parentNode.dataset.localLoading = "";
  frame.onload = () => {
    frame.contentWindow.scrollTo(0, scrolled);
    delete frame.parentNode.dataset.localLoading;
  };
  frame.contentWindow.location.replace(address);
}

// The server fills a page's folds only when the address asks for them.
function keepFolds() {
  if (!page.querySelector("[data-fillable][open]")) return;
  const address = new URL(location.href);
  address.searchParams.set("folds", "");
  history.replaceState(null, "", address);
}

async function refresh() {
  keepFolds();
  const response = await fetch(location.href);
  if (response.redirected) return location.replace(response.url);
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
  if (!fresh.getElementById("page")) return tell(notice.dataset.offline);
  const focused = document.activeElement;
  patch(page, fresh.getElementById("page"));
  patch(byId("other-language"), fresh.getElementById("other-language"));
  document.title = fresh.title;
  if (!focused.isConnected) page.focus({ preventScroll: true });
  showPreview();
}

function reveal(id) {
  const target = byId(id);
  if (!target) return;
  for (let fold = target.closest("details"); fold; fold = fold.parentNode.closest("details")) fold.open = true;
  target.dataset.localRevealed = "";
  const controls = target.querySelectorAll("input:not([type=hidden]), select, textarea, button, a:not([data-closes])");
  [...controls].find((control) => control.offsetParent)?.focus({ preventScroll: true });
  target.scrollIntoView({ block: target.matches(".field, .rows") ? "center" : "nearest" });
}

function showSaving(state) {
  byId("saved").textContent = byId("saved").dataset[state] ?? "";
}

// `resent` is a value that the form no longer shows, and is to show again.
async function send(form, body = new FormData(form), resent = false) {
  const live = form.matches("[data-live]");
  const typed = form.dataset.localUnsaved;
  const response = await fetch(form.action, { method: "POST", body, keepalive: live });
  const answer = await response.json().catch(() => ({ message: notice.dataset.offline }));
  if (answer.closed) {
    closed = true;
    return document.body.replaceChildren(byId("closed").content);
  }
  if (answer.location) return location.assign(answer.location);
  if (form.dataset.localUnsaved === typed || !response.ok) delete form.dataset.localUnsaved;
  if (answer.seen && !resent) form.elements.seen.value = answer.seen;
  if (response.ok && !live) form.reset();
  if (!response.ok) form.querySelectorAll("[data-submits]").forEach((picker) => (picker.value = ""));
  showSaving(answer.seen ? "saved" : "");
  await refresh();
  if (response.status !== 409 || !live) return tell(answer.message);
  // The field now shows the other value. What was typed here is offered, not lost.
  tell(`${answer.message}\n→ ${body.getAll("box0").filter(Boolean).join(" / ")}`, () =>
    inTurn(() => {
      body.set("seen", form.elements.seen.value);
      return send(form, body, true);
    }),
  );
}

function save(form) {
  clearTimeout(timers.get(form));
  timers.delete(form);
  return inTurn(() => "localUnsaved" in form.dataset && send(form));
}

const unsaved = () => [...page.querySelectorAll("[data-local-unsaved]")];

document.addEventListener("input", ({ target }) => {
  if (target.dataset.filters) {
    const wanted = target.value.toLowerCase();
    for (const row of byId(target.dataset.filters).rows) row.hidden = !row.textContent.toLowerCase().includes(wanted);
  }
  const form = target.closest("[data-live]");
  if (!form) return;
  form.dataset.localUnsaved = performance.now();
  form.dataset.localTyping = "";
  showSaving("saving");
  clearTimeout(timers.get(form));
  timers.set(form, setTimeout(() => save(form), TYPING_PAUSE));
});

document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-submits]") && target.files.length) target.form.requestSubmit();
  if (target.form?.matches("[data-live]")) save(target.form).then(() => delete target.form.dataset.localTyping);
});

document.addEventListener("submit", (event) => {
  event.preventDefault();
  const form = event.target;
  unsaved().forEach(save);
  if (form.matches("[data-live]") || "localSending" in form.dataset) return;
  if (form.dataset.confirm && !confirm(form.dataset.confirm)) return;
  // Taken now: by its turn the page may have put another change into this form.
  const body = new FormData(form);
  form.dataset.localSending = "";
  inTurn(() => {
    // An edit of this very tab, saved just before, is no conflict.
    if (body.has("seen") && form.elements.change.value === body.get("change")) body.set("seen", form.elements.seen.value);
    return send(form, body);
  }).then(() => delete form.dataset.localSending);
});

document.addEventListener("click", (event) => {
  const { target } = event;
  const revealing = target.closest("[data-reveals]");
  if (revealing) return inTurn(() => reveal(revealing.dataset.reveals));
  if (target.id === "dismiss") return tell();
  const link = target.closest("a[href]") ?? target.closest("[data-opens]")?.querySelector("a");
  const address = link?.getAttribute("href");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey || address[0] === "#" || link.closest(".downloads")) return;
  event.preventDefault();
  unsaved().forEach(save);
  inTurn(async () => {
    if (!link.hasAttribute("data-stays")) {
      waiting += 1;
      return location.assign(address);
    }
    history.replaceState(null, "", address);
    await refresh();
    reveal(location.hash.slice(1));
  });
});

document.addEventListener("toggle", ({ target }) => target.matches("[data-empty][open]") && inTurn(refresh), true);

document.addEventListener("keydown", ({ key }) => {
  if (key === "Escape") notice.hidden ? page.querySelector("[data-closes]")?.click() : tell();
});

// A file that is dropped anywhere else would take the page's place in the tab.
for (const kind of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(kind, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    const form = page.querySelector("[data-drop]");
    form?.toggleAttribute("data-local-over", kind === "dragover");
    if (!form || kind !== "drop" || !event.dataTransfer.files.length) return;
    form.querySelector("[type=file]").files = event.dataTransfer.files;
    form.requestSubmit();
  });
}

// A tab that is closed gets no turn in the queue.
const flush = () => unsaved().forEach((form) => navigator.sendBeacon(form.action, new FormData(form)));
addEventListener("pagehide", flush);
document.addEventListener("visibilitychange", () => document.hidden && flush());
addEventListener("pageshow", ({ persisted }) => persisted && location.reload());

async function watch() {
  if (page.dataset.watched && !document.hidden) {
    await inTurn(async () => {
      const response = await fetch(page.dataset.watched);
      if (notice.firstElementChild.textContent === notice.dataset.offline && response.ok) tell();
      const stamp = response.ok ? (await response.json()).stamp : "";
      if (stamp !== page.dataset.stamp) await refresh();
      page.dataset.stamp ||= stamp;
    }, true);
  }
  if (!closed) setTimeout(watch, WATCH_EVERY);
}

// Whatever was typed before this script ran.
for (const box of page.querySelectorAll("[data-live] input[list]")) {
  if (box.value !== box.defaultValue) box.dispatchEvent(new Event("input", { bubbles: true }));
}
showPreview();
reveal(location.hash.slice(1));
setTimeout(watch, WATCH_EVERY);
