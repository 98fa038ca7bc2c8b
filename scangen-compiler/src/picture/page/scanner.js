// Scans as scangen's runtime does, and notes why. It touches no page, so a test can run it alone.
"use strict";

/** The runtime calls a scan stuck only after more rounds than this, so that rule is not needed here. */
const MAX_ROUNDS = 500;

/**
 * A DFA on one text. State 0 is dead, and a place is an index into `units`. The table has:
 *
 * - `runs`: the last character of each run of characters, and the run's symbol
 * - `contextOf`: for each symbol, the one of the `contexts` classes that assertions see in it
 * - `starts`: the first state, by entry and by the context before
 * - `moves`: the next state, by state and by symbol
 * - `accepts`: the rules that match, the best first, by state and by the context that follows
 * - `mark`: the symbol that tells a lazy token that its context fits
 */
class Matcher {
  constructor(table, text) {
    this.table = table;
    /** The characters or the bytes of the text, each with its symbol. */
    this.units = [];
    /** The offset in bytes of each place. */
    this.offsets = [0];
    for (const character of text) {
      const bytes = new TextEncoder().encode(character);
      for (const code of table.readsBytes ? bytes : [character.codePointAt(0)]) {
        this.units.push({ code, symbol: table.runs.find(([last]) => code <= last)[1] });
        this.offsets.push(this.offsets.at(-1) + (table.readsBytes ? 1 : bytes.length));
      }
    }
  }

  text(start, end) {
    const codes = this.units.slice(start, end).map((unit) => unit.code);
    return this.table.readsBytes
      ? new TextDecoder().decode(Uint8Array.from(codes))
      : codes.map((code) => String.fromCodePoint(code)).join("");
  }

  next(state, symbol) {
    return this.table.moves[state * this.table.contextOf.length + symbol];
  }

  /**
   * Runs from `start` until no move is left. Gives the states on the way and the matches, the best
   * first. After each match whose end `marks` accepts, it moves on the mark.
   */
  walk(entry, start, marks = () => false) {
    const { table, units } = this;
    const context = (at) => (units[at] ? table.contextOf[units[at].symbol] : 0);
    const [states, byEnd] = [[], []];
    let state = table.starts[entry * table.contexts + context(start - 1)];
    for (let at = start; state; at++) {
      states.push(state);
      const rules = table.accepts[state * table.contexts + context(at)];
      byEnd.push(rules.map((rule) => ({ rule, end: at })));
      if (rules.length && marks(at)) state = this.next(state, table.mark);
      state = units[at] ? this.next(state, units[at].symbol) : 0;
    }
    return { start, states, matches: byEnd.reverse().flat() };
  }

  /** The first place up to `end` that is at least `bytes` after `start`. */
  keep(start, end, bytes) {
    while (end > start && this.offsets[end - 1] - this.offsets[start] >= bytes) end--;
    return end;
  }

  /** The last place from `start` on that is at least `bytes` before `end`. */
  drop(start, end, bytes) {
    let at = end;
    while (at > start && this.offsets[end] - this.offsets[at] < bytes) at--;
    return at;
  }

  /** Where the token ends in a match that may include trailing context. */
  cut([kind, argument], start, end) {
    if (kind === "none") return end;
    if (kind === "keep" || kind === "drop") return this[kind](start, end, argument);
    // The entry `argument` matches the context alone, and the next one the token alone.
    const fits = (at) => this.walk(argument, at).matches.some((context) => context.end === end);
    const tokens = this.walk(argument + 1, start, (at) => kind === "preferred" && fits(at)).matches;
    return tokens.find((token) => fits(token.end))?.end ?? end;
  }

  /** Where a walk that found no match got stuck. A character counts if its first byte could have matched. */
  stuckAt({ start, states }) {
    const at = start + Math.max(0, states.length - 1);
    const code = this.units[at]?.code;
    if (!states.length || this.table.readsBytes || !(code >= 0x80)) return at;
    const [least, bits] = code < 0x800 ? [0x80, 6] : code < 0x10000 ? [0x800, 12] : [0x10000, 18];
    const [low, high] = [Math.max(least, (code >> bits) << bits), code | ((1 << bits) - 1)];
    const leadsOn = ([last, symbol], index, runs) =>
      last >= low && (runs[index - 1]?.[0] ?? -1) < high && this.next(states.at(-1), symbol);
    return at + this.table.runs.some(leadsOn);
  }
}

/**
 * One scan of a text. Each token has a `kind` (token, skip or unmatched), a `name`, the places
 * `start` and `end`, and the `round` that it came of: a `mode`, a `walk`, and the index of the
 * match that was `taken`.
 */
class Scan {
  constructor(scanner, text) {
    this.scanner = scanner;
    this.matcher = new Matcher(scanner.automaton, text);
    this.tokens = [];
    [this.start, this.end, this.mode, this.stack] = [0, 0, 0, []];
    /** What is unusual about the next token: "joined", "merging", "finished", or nothing. */
    this.next = null;
    /** The rest of an action that has already given a token. */
    this.pending = null;
    /** The mode whose action for the end of the input ran last. */
    this.endedIn = null;
    let rounds = 0;
    while (rounds < MAX_ROUNDS && this.advance()) rounds++;
    this.isCutShort = rounds === MAX_ROUNDS;
  }

  /** Finds one match and performs its action. False when the scan is over. */
  advance() {
    if (this.pending !== null) {
      const action = this.pending;
      this.pending = null;
      return this.perform(action);
    }
    if (this.next === "finished") return false;
    const at = this.end;
    if (!this.next) this.start = at;
    if (at < this.matcher.units.length) {
      if (this.next !== "merging") this.next = null;
      return this.perform(this.take({ mode: this.mode, walk: this.matcher.walk(this.mode, at), taken: 0 }));
    }
    this.round = { mode: this.mode, walk: null };
    if (this.next === "merging") return this.release(at);
    const action = this.scanner.modes[this.mode].atEnd;
    if (action === null || this.endedIn === this.mode) return false;
    this.endedIn = this.mode;
    return this.perform(action);
  }

  /** Makes the token that of `round`. Gives its action, or null for unmatched text. */
  take(round) {
    this.round = round;
    const { walk } = round;
    const match = walk.matches[round.taken];
    if (!match) {
      this.end = Math.max(walk.start + 1, this.scanner.shortErrors ? 0 : this.matcher.stuckAt(walk));
      return null;
    }
    const rule = this.scanner.rules[match.rule];
    this.end = this.matcher.cut(rule.cut, walk.start, match.end);
    return rule.action;
  }

  perform(index) {
    if (index === null && this.scanner.mergesErrors) {
      if (this.next !== "merging") this.firstOfRun = this.round;
      this.next = "merging";
      return true;
    }
    if (this.next === "merging") return this.release(this.round.walk.start);
    if (index === null) return this.give("unmatched", "unmatched");
    const action = this.scanner.actions[index];
    action.steps.forEach((step) => this.step(step));
    if (action.kind === "rejects") {
      return !this.round.walk || this.perform(this.take({ ...this.round, taken: this.round.taken + 1 }));
    }
    if (action.kind === "firstCharacter" && this.start === this.end) return false;
    return this.give(action.name === null ? "skip" : "token", action.name ?? "skip");
  }

  /** Ends a run of unmatched text at `end`. What follows is then matched again. */
  release(end) {
    [this.end, this.next, this.round] = [end, null, this.firstOfRun];
    return this.give("unmatched", "unmatched");
  }

  give(kind, name) {
    this.tokens.push({ kind, name, start: this.start, end: this.end, round: this.round });
    return true;
  }

  step([name, argument]) {
    if (name === "push" || name === "save") this.stack.push(this.mode);
    if (name === "push" || name === "begin") this.mode = argument;
    if (name === "pop") this.mode = this.stack.pop() ?? 0;
    if (name === "less") this.end = this.matcher.keep(this.start, this.end, argument);
    if (name === "giveBack") this.end = this.matcher.drop(this.start, this.end, argument);
    if (name === "more") this.next ??= "joined";
    if (name === "finish") this.next = "finished";
    if (name === "then") this.pending = argument;
  }
}
