"use strict";
const dfa = JSON.parse(document.getElementById("data").textContent);
const element = (id) => document.getElementById(id);
// This is reached before the runtime would call a scan stuck, so the page needs no such rule.
const MAX_TOKENS = 500;

/** The characters or bytes of a text, each with its symbol and its offset in bytes. */
function unitsOf(text) {
  const units = [];
  let offset = 0;
  for (const character of text) {
    const bytes = new TextEncoder().encode(character);
    for (const code of dfa.readsBytes ? bytes : [character.codePointAt(0)]) {
      units.push({ code, offset, symbol: dfa.runs.find(([last]) => code <= last)[1] });
      offset += dfa.readsBytes ? 1 : bytes.length;
    }
  }
  return units;
}

function textOf(units) {
  const codes = units.map((unit) => unit.code);
  return dfa.readsBytes
    ? new TextDecoder().decode(Uint8Array.from(codes))
    : codes.map((code) => String.fromCodePoint(code)).join("");
}

/**
 * Runs the DFA from `start`. Gives the states that it passes, and each match on the way.
 * It moves on the mark after each match whose end `marks` accepts.
 */
function walk(units, entry, start, marks = () => false) {
  const context = (at) => (units[at] ? dfa.contextOf[units[at].symbol] : 0);
  const states = [];
  const matches = [];
  let state = dfa.starts[entry * dfa.contexts + context(start - 1)];
  for (let at = start; state; at++) {
    states.push(state - 1);
    const rule = dfa.accepts[state * dfa.contexts + context(at)];
    if (rule !== null) matches.push({ rule, end: at });
    if (rule !== null && marks(at)) state = dfa.moves[state * dfa.contextOf.length + dfa.mark];
    state = units[at] ? dfa.moves[state * dfa.contextOf.length + units[at].symbol] : 0;
  }
  return { states, matches };
}

/** The index of the first unit that is at least `bytes` after the unit `from`. */
function after(units, from, bytes, limit) {
  let at = from;
  while (at < limit && units[at].offset - units[from].offset < bytes) at++;
  return at;
}

/** Where the token ends in a match that may include trailing context. */
function cut(units, [kind, argument], start, end) {
  if (kind === "keep") return after(units, start, argument, end);
  if (kind === "drop") {
    return after(units, start, new TextEncoder().encode(textOf(units.slice(start, end))).length - argument, end);
  }
  if (kind === "none") return end;
  const fits = (at) => walk(units, argument, at).matches.some((tail) => tail.end === end);
  const heads = walk(units, argument + 1, start, (at) => kind === "preferred" && fits(at)).matches;
  return heads.findLast((head) => fits(head.end))?.end ?? end;
}

function scan(units) {
  const tokens = [];
  const stack = [];
  let [mode, start, at] = [0, 0, 0];
  while (at < units.length && tokens.length < MAX_TOKENS) {
    const { states, matches } = walk(units, mode, at);
    const best = matches.filter((match) => match.end > at).pop();
    const token = { kind: "unmatched", name: "unmatched", states, from: at };
    let end = at + (dfa.shortErrors ? 1 : Math.max(1, states.length - 1));
    let joins = false;
    if (best) {
      const { action, cut: how } = dfa.rules[best.rule];
      Object.assign(token, { kind: action.name ? "token" : "skip", name: action.name ?? "skip" });
      end = cut(units, how, at, best.end);
      for (const [step, argument] of action.steps) {
        if (step === "push") stack.push(mode);
        if (step === "push" || step === "begin") mode = argument;
        if (step === "pop") mode = stack.pop() ?? 0;
        if (step === "less") end = after(units, start, argument, end);
        if (step === "more") joins = true;
      }
    }
    tokens.push({ ...token, text: textOf(units.slice(start, end)) });
    [start, at] = [joins ? start : end, end];
  }
  const last = dfa.atEnd[mode]?.name;
  if (last && at === units.length) tokens.push({ kind: "token", name: last, states: [], from: at, text: "" });
  return tokens;
}

/** Lights up the states and the moves of a token in the picture, and writes them out. */
function showPath(units, token) {
  document.querySelectorAll(".lit").forEach((part) => part.classList.remove("lit"));
  const light = (selector) => document.querySelector(`#minimal ${selector}`)?.classList.add("lit");
  const steps = (token?.states ?? []).map((state, index) => {
    light(`[data-state="${state}"]`);
    if (index === 0) return `${state}`;
    light(`[data-edge="${token.states[index - 1]}-${state}"]`);
    const unit = units[token.from + index - 1];
    const read = dfa.readsBytes && unit.code > 127 ? `0x${unit.code.toString(16)}` : JSON.stringify(textOf([unit]));
    return `–${read}→ ${state}`;
  });
  element("path").textContent = steps.length ? `Path: ${steps.join(" ")}` : "";
}

function update() {
  const units = unitsOf(element("text").value);
  const tokens = scan(units);
  const buttons = tokens.map((token) => {
    const button = document.createElement("button");
    button.className = token.kind;
    button.textContent = `${token.name} ${JSON.stringify(token.text)}`;
    button.onclick = () => {
      buttons.forEach((other) => other.setAttribute("aria-pressed", other === button));
      showPath(units, token);
    };
    return button;
  });
  element("tokens").replaceChildren(...buttons);
  const accepted = walk(units, 0, 0).matches.some((match) => match.end === units.length);
  const verdict = dfa.isLanguage ? `The whole text is ${accepted ? "" : "not "}in the language. ` : "";
  element("verdict").textContent = verdict + (tokens.length >= MAX_TOKENS ? `The first ${MAX_TOKENS} tokens:` : "");
  showPath(units, null);
  (dfa.isLanguage ? buttons[0] : buttons.at(-1))?.click();
}

if (dfa) {
  element("text").addEventListener("input", update);
  // A link such as `page.html?text=abc` opens with that text.
  element("text").value = new URLSearchParams(location.search).get("text") ?? element("text").value;
  update();
} else {
  element("verdict").textContent = "This scanner is too large for the page. Use `scangen run`.";
}
