// What the user gives: the file, the mapping's parameters, and the tables that it lacks.

import type { About, AskedParam } from "../messages.js";
import { mapAgain, takeFiles } from "./actions.js";
import { h, type View } from "./dom.js";
import { button, count, field, fields, form, heading, option, soft, typedIn } from "./parts.js";
import { about, change, inForce, mustBeFilled, type State, state } from "./state.js";

const YES_OR_NO = [option("true", "Yes"), option("false", "No")];

function paramField({ params }: State, param: AskedParam): View {
  const { name, label, type, choices, fallback } = param;
  const withTyped = (event: Event): Partial<State> => ({ params: { ...state.params, [name]: typedIn(event) } });
  const common = {
    required: mustBeFilled(param),
    value: params[name]!,
    oninput: (event: Event) => change(withTyped(event)),
    onchange: (event: Event) => mapAgain(withTyped(event)),
  };
  const options = choices?.map((choice) => option(choice, choice)) ?? (type === "boolean" && YES_OR_NO);
  if (options) return field(label, h("select", common, fallback === undefined && option("", "Choose one"), ...options));
  const isDay = type === "date" && !fallback?.includes("T");
  return field(label, h("input", { type: type === "number" ? "number" : isDay ? "date" : "text", step: "any", ...common }));
}

function tableField({ name, columns }: About["tables"][number]): View {
  const onchange = ({ target }: Event): void => {
    const tables = new Map(state.tables);
    const file = (target as HTMLInputElement).files![0];
    if (file) tables.set(name, file);
    else tables.delete(name);
    mapAgain({ tables });
  };
  // A browser does not tell if the same file is chosen again, which may have been mended since.
  const onclick = (event: Event): void => {
    (event.target as HTMLInputElement).value = "";
    onchange(event);
  };
  const label = `The table ${name}: a CSV or Excel file with the columns ${columns.join(", ")}`;
  return field(label, h("input", { type: "file", required: true, onchange, onclick }));
}

export function settingsView(now: State): View {
  const asked = [...about.params.map((param) => paramField(now, param)), ...about.tables.map(tableField)];
  return asked.length > 0 && h("div", { id: "settings" }, form("Settings", mapAgain, heading("Settings"), fields(...asked)));
}

function takeChosen({ target }: Event): void {
  const chooser = target as HTMLInputElement;
  takeFiles(chooser.files ?? []);
  // So that the same file can be chosen again once it is mended.
  chooser.value = "";
}

export function chooserView({ file, works, isForExcel, isDraggedOver }: State): View {
  const kept = [...works].flatMap(([name, { corrections }]) => {
    const { length } = inForce(corrections);
    return length > 0 && name !== file?.name ? `Kept for ${name}: ${count(length, "correction")}. Choose that file to go on.` : [];
  });
  const onchange = (): void => mapAgain({ isForExcel: !isForExcel });
  return h(
    "section",
    { id: "drop", className: isDraggedOver ? "card over" : "card", ariaLabel: "Your file" },
    button("Choose a CSV or Excel file", () => document.getElementById("file")!.click(), file ? "" : "main"),
    h("input", { id: "file", type: "file", hidden: true, onchange: takeChosen }),
    h("p", {}, "or drop one here. It is converted on this computer, and never leaves your browser."),
    h(
      "label",
      { className: "soft" },
      h("input", { type: "checkbox", checked: isForExcel, onchange }),
      " I will open the result in Excel",
    ),
    ...kept.map((sentence) => soft(h("strong", {}, sentence))),
  );
}
