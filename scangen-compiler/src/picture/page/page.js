// Shows what scanner.js finds in the text that the reader types.
"use strict";

/** How many moves of a path are drawn, and how many characters of a text are quoted. */
const MAX_STEPS = 80;
const MAX_QUOTED = 40;

const data = JSON.parse(document.getElementById("data").textContent);
const element = (id) => document.getElementById(id);

/** A new element. Strings among the children stay text. */
function make(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function quote(matcher, start, end) {
  const codes = matcher.units.slice(start, end).map((unit) => unit.code);
  const text = matcher.text(start, Math.min(end, start + MAX_QUOTED));
  // Bytes that are only part of a character are shown by number.
  if (matcher.table.readsBytes && codes.length <= 3 && text.includes("\uFFFD")) {
    return codes.map((code) => `0x${code.toString(16).toUpperCase()}`).join(" ");
  }
  return JSON.stringify(text) + (codes.length > MAX_QUOTED ? "…" : "");
}

/** The numbers that the states of a walk have in the pictures of the DFA and of the minimal DFA. */
const inDfa = (walk) => walk.states.map((state) => state - 1);
const inMinimal = (walk) => walk.states.map((state) => data.automaton.minimal[state - 1]);

function light(picture, selector) {
  document.querySelectorAll(`#${picture} ${selector}`).forEach((part) => part.classList.add("lit"));
}

/** Lights up a walk in the pictures, in place of the last one. */
function lightUp(walk) {
  document.querySelectorAll(".lit").forEach((part) => part.classList.remove("lit"));
  for (const [picture, states] of walk ? [["dfa", inDfa(walk)], ["minimal", inMinimal(walk)]] : []) {
    new Set(states).forEach((state) => light(picture, `[data-state="${state}"]`));
    const edges = states.slice(1).map((state, index) => `${states[index]}-${state}`);
    new Set(edges).forEach((edge) => light(picture, `[data-edge="${edge}"]`));
  }
}

/**
 * Draws the part of the minimal DFA that a walk passes through. A move has its characters above it,
 * and those that were typed below. `tokenOf` names a rule under a state that accepts it.
 */
function path(matcher, walk, tokenOf) {
  const states = inMinimal(walk);
  const winners = new Map(walk.matches.toReversed().map((match) => [match.end, match.rule]));
  const state = (index) => {
    const rule = winners.get(walk.start + index);
    const ring = make("span", rule === undefined ? "state" : "state accepts", `${states[index]}`);
    return make("span", "stop", ring, make("small", "", rule === undefined ? "" : tokenOf(rule)));
  };
  const move = (kind, caption, from, to) =>
    make("span", `move ${kind}`, make("span", "", caption), make("span", "", quote(matcher, walk.start + from, walk.start + to)));
  const steps = states.length ? [make("span", "step", state(0))] : [];
  let at = 0;
  while (at + 1 < states.length && steps.length < MAX_STEPS) {
    const from = at++;
    const isLoop = states[at] === states[from];
    while (isLoop && states[at + 1] === states[from]) at++;
    const caption = data.automaton.captions[`${states[from]}-${states[at]}`] ?? "";
    steps.push(make("span", "step", move("", (isLoop ? "↻ " : "") + caption, from, at), state(at)));
  }
  if (at + 1 < states.length) steps.push(make("span", "step", "…"));
  else if (walk.start + at < matcher.units.length) steps.push(make("span", "step", move("stuck", "no move", at, at + 1)));
  return make("div", "path", ...steps);
}

function showLanguage(text) {
  const matcher = new Matcher(data.automaton, text);
  const walk = matcher.walk(0, 0);
  const isAccepted = walk.matches[0]?.end === matcher.units.length;
  lightUp(walk);
  const members = data.nfaStates[inDfa(walk)[matcher.units.length]] ?? [];
  members.forEach((state) => light("nfa", `[data-state="${state}"]`));
  const verdict = make("b", isAccepted ? "yes" : "no", isAccepted ? "In the language." : "Not in the language.");
  element("result").replaceChildren(make("p", "", verdict, " Its way through the minimal DFA:"), path(matcher, walk, () => ""));
}

const actionOf = (rule) => data.actions[data.rules[rule].action];

/** Why a match won or lost. `index` is its place in the ranking of a round. */
function reason({ walk, taken }, index) {
  const [match, winner] = [walk.matches[index], walk.matches[taken]];
  const priority = ({ rule }) => data.rules[rule].priority;
  if (index < taken) return "Its action rejects the match.";
  if (index > taken && match.end < winner.end) return "Its match is shorter.";
  if (index > taken && priority(match) < priority(winner)) return `Just as long, but its priority is ${priority(match)}.`;
  if (index > taken) return actionOf(winner.rule).isGuarded ? "Just as long. It is next if the guard fails." : "Just as long, but written later.";
  const rival = walk.matches.slice(taken).find(({ rule }) => rule !== winner.rule);
  if (!rival) return `Wins: no other rule ${taken ? "is left" : "matches"}.`;
  if (rival.end < winner.end) return "Wins: its match is the longest.";
  if (priority(rival) < priority(winner)) return `Wins: of the longest, it has the highest priority, ${priority(winner)}.`;
  return `Wins: of the longest, it ${actionOf(winner.rule).isGuarded ? "has a guard, so it is tried first" : "is written first"}.`;
}

/** A table of the rules that match where a round starts, with those that only their mode keeps out. */
function contest(matcher, round) {
  const { walk, taken } = round;
  const seen = new Set();
  const row = ({ rule, end }, kind, why) => {
    seen.add(rule);
    const link = make("a", "", ...element(`rule-${rule}`).querySelector(".rule").cloneNode(true).childNodes);
    link.href = `#rule-${rule}`;
    link.onclick = () => void (element(`rule-${rule}`).open = true);
    return make("tr", kind, make("td", "", link), make("td", "", make("code", "", quote(matcher, walk.start, end))), make("td", "", why));
  };
  const rows = walk.matches.flatMap((match, index) =>
    index === taken || !seen.has(match.rule) ? [row(match, index === taken ? "wins" : "", reason(round, index))] : []);
  data.modes.forEach((mode, index) => {
    const [best] = matcher.walk(index, walk.start).matches;
    if (best && !seen.has(best.rule) && best.end >= (walk.matches[taken]?.end ?? 0)) {
      rows.push(row(best, "elsewhere", `Not tried: it is for mode ${mode.name}.`));
    }
  });
  const headings = ["Rule", "Matches", "Outcome"].map((heading) => make("th", "", heading));
  return rows.length ? make("table", "contest", make("tr", "", ...headings), ...rows) : "";
}

/** Whatever else makes a token differ from the winner's match. */
function remarks(token) {
  const { walk, taken } = token.round;
  const match = walk.matches[taken];
  if (!match) return [taken ? "No rule keeps its match here." : "No rule matches here."];
  const action = actionOf(match.rule);
  const does = (...names) => action.steps.some(([name]) => names.includes(name));
  return [
    walk.start + walk.states.length - 1 > walk.matches[0].end && "The scanner read further, found no longer match, and went back.",
    data.rules[match.rule].cut[0] !== "none" && "What has to follow counts towards the length, and stays in the input.",
    token.start < walk.start && "The token starts with text that an earlier action held.",
    does("less", "giveBack") && "The action gives text back.",
    does("more") && "The action holds the text for the next token.",
    action.isGuarded && "This page cannot run the guard, and takes it to hold.",
    action.kind === "code" && "This page cannot run the action's Rust code, which may give something else.",
  ].filter(Boolean);
}

function explain({ matcher }, token) {
  const { mode, walk } = token.round;
  lightUp(walk);
  const where = data.modes.length > 1 ? `In mode ${data.modes[mode].name}. ` : "";
  if (!walk) return [make("p", "", `${where}The input ends, and there is an action for that.`)];
  return [
    contest(matcher, token.round),
    make("p", "", where + remarks(token).join(" ")),
    make("h3", "", "Its way through the minimal DFA"),
    path(matcher, walk, (rule) => actionOf(rule).name ?? "skip"),
  ];
}

function showTokens(text) {
  const scan = new Scan(data, text);
  const buttons = scan.tokens.map((token) => {
    const button = make("button", token.kind, `${token.name} ${quote(scan.matcher, token.start, token.end)}`);
    button.onclick = () => {
      buttons.forEach((other) => other.setAttribute("aria-pressed", other === button));
      element("result").replaceChildren(...explain(scan, token));
    };
    return button;
  });
  element("tokens").replaceChildren(...buttons, scan.isCutShort ? `The page stops after ${MAX_ROUNDS} matches.` : "");
  element("result").replaceChildren();
  lightUp(null);
  // The token that is being typed.
  const caret = new Matcher(data.automaton, text.slice(0, element("text").selectionStart)).units.length;
  (buttons[scan.tokens.findIndex((token) => token.end >= caret)] ?? buttons.at(-1))?.click();
}

if (data) {
  const update = () => (data.rules ? showTokens : showLanguage)(element("text").value);
  element("text").addEventListener("input", update);
  // A link such as `page.html?text=abc` opens with that text.
  element("text").value = new URLSearchParams(location.search).get("text") ?? element("text").value;
  update();
} else {
  element("result").textContent = "The automaton is too large for this page to run.";
}
