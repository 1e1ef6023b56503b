
// How many rows of a list are drawn on either side of the current one, so that a step costs the same in any proof.
const REACH = 16;
const { derivation, proof } = data;
const inferences = (proof?.steps ?? []).map(([number, fact, label, premises, origin]) => ({ number, fact, label, premises, origin }));
const rowOf = new Map(inferences.map((inference, row) => [inference.number, row]));
// For each inference the first that uses it, and for each step of the derivation the inferences that it gives.
const users = new Map();
const parts = new Map();
inferences.forEach(({ number, premises, origin }, row) => {
  for (const premise of premises) if (!users.has(premise)) users.set(premise, number);
  if (!parts.has(origin)) parts.set(origin, []);
  parts.get(origin).push(row);
});

// A list with a current row, a card about that row, and controls.
class Pane {
  constructor(id, part, length, { numberOf, rowFor, drawRow, drawCard, moved }) {
    Object.assign(this, { length, numberOf, drawRow, drawCard, moved, row: 0, section: document.getElementById(id) });
    this.section.hidden = false;
    this.find("h2").innerHTML = part.title;
    this.find(".back").onclick = () => this.go(this.row - 1);
    this.find(".on").onclick = () => this.go(this.row + 1);
    this.find("input").onchange = ({ target }) => { this.go(rowFor(Math.trunc(Number(target.value))) ?? this.row); target.blur(); };
    unfoldNames(this.section, part.names);
  }

  find(selector) { return this.section.querySelector(selector); }

  go(row) {
    this.show(row);
    this.moved(this.row);
  }

  show(row) {
    this.row = Math.max(0, Math.min(this.length - 1, row));
    this.find("input").value = this.numberOf(this.row);
    const [card, list] = [this.find(".card"), this.find(".list")];
    card.replaceChildren();
    list.replaceChildren();
    this.drawCard(card, this.row);
    const [from, to] = [Math.max(0, this.row - REACH), Math.min(this.length, this.row + REACH + 1)];
    if (from > 0) add(list, "button", "more", "earlier").onclick = () => this.go(from - 1);
    for (let row = from; row < to; row++) {
      const element = add(list, "div", row === this.row ? "entry current" : "entry");
      element.onclick = () => { if (getSelection().isCollapsed) this.go(row); };
      this.drawRow(element, row);
    }
    if (to < this.length) add(list, "button", "more", "later").onclick = () => this.go(to);
    list.scrollTop = this.find(".current").offsetTop - list.clientHeight / 3;
  }
}

function field(card, name, html) {
  if (!html) return null;
  add(card, "span", "about", name);
  return add(card, "div", name.replace(" ", "-"), html);
}

function link(parent, html, go) {
  add(parent, "button", "link", html).onclick = go;
}

function goalAt(row) {
  const [equations, selected] = derivation.goals[row];
  const texts = equations.map((string, i) => i === selected ? `<mark>${derivation.strings[string]}</mark>` : derivation.strings[string]);
  return texts.join(", &thinsp;") || (row === derivation.steps.length ? "□" : "");
}

function stepAt(row) {
  if (row === derivation.steps.length) return null;
  const [heading, statement, rule, variant, bindings] = derivation.steps[row];
  const text = (string) => derivation.strings[string];
  return { heading: text(heading), statement: text(statement), rule: derivation.rules[rule], variant: text(variant), bindings: text(bindings) };
}

const answer = data.answer + (data.hypotheses && ` if ${data.hypotheses}`);
const partOf = (row) => parts.get(derivation.before + row) ?? [];

const steps = derivation && new Pane("derivation", derivation, derivation.goals.length, {
  numberOf: (row) => row < derivation.steps.length ? derivation.before + row + 1 : "",
  rowFor: (number) => number - 1 - derivation.before,
  drawRow(element, row) {
    const step = stepAt(row);
    add(element, "span", "number", step ? derivation.before + row + 1 : "");
    const body = add(element, "div");
    add(body, "div", "goal", goalAt(row));
    if (step) add(body, "div", "step", `⇒ ${step.heading} &ensp;${step.bindings}`);
  },
  drawCard(card, row) {
    const step = stepAt(row);
    field(card, "goal", goalAt(row));
    if (!step) return derivation.finished && field(card, "answer", answer);
    field(card, "rule", `<span class="step">${step.heading}</span> &ensp;${step.statement}`);
    field(card, "program rule", step.rule);
    field(card, "variant", step.variant);
    field(card, "bindings", step.bindings);
    if (!proof) return;
    const part = partOf(row);
    const links = field(card, "proof", part.length ? " " : "This step adds no inference to the proof shown.");
    for (const own of part.slice(0, REACH)) link(links, `(${inferences[own].number}) ${inferences[own].label}`, () => facts.go(own));
  },
  moved(row) {
    facts?.show(partOf(row)[0] ?? facts.row);
  },
});

const stepOf = ({ origin }) => origin !== null && derivation?.steps[origin - derivation.before] ? origin - derivation.before : null;

const facts = inferences.length > 0 ? new Pane("proof", proof, inferences.length, {
  numberOf: (row) => inferences[row].number,
  rowFor: (number) => rowOf.get(number),
  drawRow(element, row) {
    const { number, fact, label, premises } = inferences[row];
    element.classList.toggle("own", stepOf(inferences[row]) === steps?.row);
    element.classList.toggle("failed", number === proof.rejected);
    add(element, "span", "number", `(${number})`);
    const from = premises.length ? ` from ${premises.map((premise) => `(${premise})`).join(", ")}` : "";
    add(element, "div", "", `${fact} &ensp;<span class="step">${label}${from}</span>`);
  },
  drawCard(card, row) {
    const { number, fact, label, premises } = inferences[row];
    const figure = add(card, "div", "inference");
    const above = add(figure, "div", "premises");
    for (const premise of premises) {
      const shown = rowOf.get(premise);
      if (shown === undefined) add(above, "span", "cut", `(${premise})`);
      else link(above, inferences[shown].fact, () => facts.go(shown));
    }
    add(figure, "span", number === proof.rejected ? "label failed" : "label step", label);
    add(figure, "div", "conclusion", fact);
    const [user, step] = [users.get(number), stepOf(inferences[row])];
    if (user !== undefined) link(field(card, "used by", " "), `(${user})`, () => facts.go(rowOf.get(user)));
    if (step !== null) link(field(card, "comes from", " "), `step ${derivation.before + step + 1}: ${stepAt(step).heading}`, () => steps.go(step));
  },
  moved(row) {
    const step = stepOf(inferences[row]);
    if (step === null) return;
    steps.show(step);
    facts.show(row);
  },
}) : null;

document.getElementById("goal").innerHTML = data.goal;
document.getElementById("verdict").innerHTML = data.rejection
  ? `<span class="failed">${data.rejection}</span>`
  : `The answer <span class="solved">${answer}</span> is proved in the logic ${data.logic}.`;
if (steps) steps.find(".total").textContent = `of ${(derivation.before + derivation.steps.length).toLocaleString("en")}`;
if (facts) facts.find(".total").textContent = count(inferences.length, "inference");

document.addEventListener("keydown", (event) => {
  if (event.target.matches("input") || event.altKey || event.ctrlKey || event.metaKey) return;
  const [main, other] = [steps ?? facts, facts ?? steps];
  const move = {
    ArrowRight: [main, 1], ArrowLeft: [main, -1], PageDown: [main, 10], PageUp: [main, -10],
    End: [main, Infinity], Home: [main, -Infinity], ArrowDown: [other, 1], ArrowUp: [other, -1],
  }[event.key];
  if (!move?.[0]) return;
  event.preventDefault();
  move[0].go(move[0].row + move[1]);
});

// `page.html#12` opens at step 12.
window.onhashchange = () => steps?.go((parseInt(location.hash.slice(1), 10) || 1) - 1 - derivation.before);
facts?.show(0);
window.onhashchange();
