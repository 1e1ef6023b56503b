"use strict";
// Every string in the data is HTML already, with the user's text escaped.
const data = JSON.parse(document.getElementById("data").textContent);

function add(parent, tag, className = "", html = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.className = className;
  element.innerHTML = html;
  return element;
}

function count(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

// A click on the name of a large term writes it out in place, one level at a time.
function unfoldNames(root, definitions) {
  root.addEventListener("click", (event) => {
    const name = event.target.closest("abbr");
    if (!name) return;
    const digits = [...name.textContent].filter((c) => c >= "₀").map((c) => c.charCodeAt(0) - 0x2080);
    const definition = definitions[Number(digits.join("")) - 1];
    name.outerHTML = `<span class="unfolded">${definition.slice(definition.indexOf("</b>") + 5)}</span>`;
    event.preventDefault();
    event.stopPropagation();
  }, true);
}
