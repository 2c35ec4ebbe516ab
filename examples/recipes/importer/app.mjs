// The browser's half: it matches the columns, and gathers corrections until no row has a problem.
import { checkRows, inputs, inspect } from "./products.mjs";

const MOST_SHOWN = 100;
const [picker, columns, problems, status, load] = ["file", "columns", "problems", "status", "load"].map((id) =>
  document.getElementById(id),
);
const params = await (await fetch("params")).json();
let file;
let aliases;
let corrections;
let running = new AbortController();

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Each change ends the work for the one before. */
async function update(work) {
  running.abort();
  running = new AbortController();
  const { signal } = running;
  load.disabled = true;
  status.textContent = "Working…";
  try {
    status.textContent = await work(signal);
  } catch (error) {
    if (!signal.aborted) status.textContent = error.message;
  }
}

function columnPicker({ name }, { headers, matches, suggestions }) {
  const choose = (position) => (aliases[name] = position > 0 ? { position } : null);
  const select = element("select", {}, ...["(none)", ...headers].map((header) => new Option(header)));
  select.selectedIndex = headers.indexOf(matches[name] ?? suggestions[name]) + 1;
  choose(select.selectedIndex);
  select.onchange = () => {
    choose(select.selectedIndex);
    update(check);
  };
  return element("p", {}, element("label", {}, `${name} `, select));
}

function problem({ line, cells }, { message, header, position }) {
  function correct(correction) {
    corrections[line] = correction;
    update(check);
  }
  const label = element("label", {}, `Line ${line}${header ? `, ${header}` : ""}: ${message} `);
  if (position !== undefined) {
    const onchange = ({ target }) => correct({ ...corrections[line], [position]: target.value });
    label.append(element("input", { value: cells[position] ?? "", onchange }));
  }
  return element("li", {}, label, element("button", { onclick: () => correct(null) }, `Leave line ${line} out`));
}

async function check(signal) {
  const lacking = inputs.filter(({ name, required }) => required && !aliases[name]);
  if (lacking.length > 0) return `Choose a column for ${lacking.map(({ name }) => name).join(" and ")}.`;
  const shown = [];
  let [good, bad] = [0, 0];
  for await (const result of checkRows(file, { params, input: { aliases }, corrections, signal })) {
    if (result.ok) good++;
    else if (++bad <= MOST_SHOWN) shown.push(...result.issues.map((issue) => problem(result, issue)));
  }
  problems.replaceChildren(...shown);
  load.disabled = bad > 0;
  return `Good rows: ${good}. Rows to correct: ${bad}.`;
}

picker.onchange = () =>
  update(async (signal) => {
    [file] = picker.files;
    [aliases, corrections] = [{}, {}];
    for (const part of [columns, problems]) part.replaceChildren();
    if (!file) return "";
    const seen = await inspect(file, { signal });
    columns.append(...inputs.map((input) => columnPicker(input, seen)));
    return check(signal);
  });

load.onclick = () =>
  update(async (signal) => {
    const body = new FormData();
    body.set("file", file);
    body.set("choices", JSON.stringify({ aliases, corrections }));
    return (await (await fetch("import", { method: "POST", body, signal })).json()).message;
  });
