// Ties the form, the address and the output together.

import { Client } from "./client.js";
import { copyButton } from "./copy.js";
import { byId, show } from "./dom.js";
import { form, readForm, refreshForm, writeForm } from "./form.js";
import { galleryView } from "./gallery.js";
import { showFailure, showOutput, showStopped } from "./output.js";
import { linkTo, stateOfLink } from "./state.js";

const TYPING_PAUSE_MS = 120;
/** Work that ends sooner shows no sign of being under way. */
const PATIENCE_MS = 300;

const client = new Client();
const output = byId("output", HTMLElement);
const working = byId("working", HTMLElement);
const firstInput = byId("a", HTMLElement);
const gallery = byId("gallery", HTMLElement);
let current = new AbortController();

/** Drops the work in progress, and starts on what the form now holds. */
function update(delay: number): void {
  current.abort();
  current = new AbortController();
  const { signal } = current;
  const state = readForm();
  refreshForm(state);
  output.ariaBusy = "true";

  const run = async () => {
    history.replaceState(null, "", linkTo(state));
    const notice = setTimeout(() => working.toggleAttribute("hidden", signal.aborted), PATIENCE_MS);
    signal.addEventListener("abort", () => clearTimeout(notice));
    await showOutput(state, (request) => client.ask(request, signal)).catch((error: unknown) => {
      if (!signal.aborted) showFailure(error);
    });
    if (!signal.aborted) finish();
  };
  const start = setTimeout(run, delay);
  signal.addEventListener("abort", () => clearTimeout(start));
}

function finish(): void {
  current.abort();
  if (working.contains(document.activeElement)) firstInput.focus();
  working.hidden = true;
  output.ariaBusy = "false";
}

function stop(): void {
  if (working.hidden) return;
  finish();
  showStopped();
}

function restore(): void {
  writeForm(stateOfLink(location.hash));
  update(0);
}

form.addEventListener("input", () => update(TYPING_PAUSE_MS));
form.addEventListener("submit", (event) => {
  event.preventDefault();
  update(0);
});
byId("stop", HTMLElement).addEventListener("click", stop);
addEventListener("keydown", ({ key }) => key === "Escape" && stop());
addEventListener("hashchange", restore);
gallery.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element && target.closest("a"))) return;
  // On a phone the examples lie below the output. The frame comes after the link has been followed.
  requestAnimationFrame(() => {
    form.focus({ preventScroll: true });
    form.scrollIntoView({ block: "nearest" });
  });
});

const link = () => new URL(linkTo(readForm()), location.href).href;
show(byId("share", HTMLElement), copyButton("Copy link", "Copy a link that restores this input", link));
show(gallery, ...galleryView());
restore();
