
// How many goals are drawn at a time. The others wait behind a button.
const BATCH = 400;

function drawTree({ calculus, program, nodes: rows, statements, where }) {
  const nodes = rows.map(([parent, rule, bindings, goal, ending, note]) =>
    ({ parent, rule, bindings, goal, ending, note, children: [], goals: 1, solved: 0, failed: 0, cut: 0 }));
  for (const node of nodes) nodes[node.parent]?.children.push(node);
  for (const node of [...nodes].reverse()) {
    if (node.ending) node[node.ending]++;
    const parent = nodes[node.parent];
    if (parent) for (const key of ["goals", "solved", "failed", "cut"]) parent[key] += node[key];
  }
  const tally = (node) => `${count(node.goals, "goal")}: ${node.solved} solved, ${node.failed} failed, ${node.cut} cut off`;

  function drawRow(row, node) {
    if (node.rule) {
      const step = add(row, "span", "step", `⇒ ${node.rule} ${node.bindings}`);
      step.title = add(document.createDocumentFragment(), "p", "", statements[node.rule]).textContent;
    }
    add(row, "span", "goal", node.goal);
    if (node.ending) add(row, "span", `ending ${node.ending}`, node.note);
  }

  // Draws breadth first, so that the top of a large tree shows. A run of forced steps is not indented.
  function draw(first, container) {
    const queue = [[first, container]];
    for (let drawn = 0; drawn < queue.length; drawn++) {
      const [node, into] = queue[drawn];
      if (drawn >= BATCH) {
        const button = add(into, "button", "more", `show ${tally(node)}`);
        button.onclick = () => { button.remove(); draw(node, into); };
      } else if (node.children.length < 2) {
        drawRow(add(into, "div", "row"), node);
        for (const child of node.children) queue.push([child, into]);
      } else {
        const fork = add(into, "details");
        fork.open = true;
        const row = add(fork, "summary", "row");
        drawRow(row, node);
        add(row, "span", "tally", tally(node));
        for (const child of node.children) {
          queue.push([child, add(fork, "div", `branch ${child.solved ? "fruitful" : child.cut ? "open" : "dead"}`)]);
        }
      }
    }
  }

  const section = add(document.getElementById("trees"), "section", "tree");
  add(section, "h1", "", nodes[0].goal.replace(/<\/?mark>/g, ""));
  add(section, "p", "about", `The search tree of ${calculus}, with ${tally(nodes[0])}.`);
  section.insertAdjacentHTML("beforeend", program);
  draw(nodes[0], add(section, "div"));
  unfoldNames(section, where);
}

data.forEach(drawTree);
