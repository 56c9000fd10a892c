// Starts the page, and joins its two halves.
import { byId, notify, radios } from "./dom";
import { Engine, compile } from "./engine";
import { Laboratory } from "./laboratory";
import { Simulate } from "./simulate";
import site from "./site.toml";
import { prefer, preferences } from "./store";

const setTab = radios("tab", showTab);

function showTab(tab: string): void {
  prefer({ tab });
  setTab(tab);
  for (const id of ["simulate", "laboratory"]) byId(id).hidden = id !== tab;
  dispatchEvent(new Event("resize")); // Plots that were hidden have missed any change of size.
}

function acceptDrops(simulate: Simulate, laboratory: Laboratory): void {
  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;
  document.ondragover = (event) => hasFiles(event) && event.preventDefault();
  document.ondrop = (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    const areCases = files.every(({ name }) => /\.toml$/i.test(name));
    if (!areCases && preferences.tab === "simulate" && simulate.wantsPlates) return void simulate.takePlates(files[0]);
    showTab(areCases ? "simulate" : "laboratory");
    void (areCases ? simulate : laboratory).openFiles(files);
  };
}

async function start(): Promise<void> {
  byId("notice-close").onclick = () => notify("");
  const parsed = new Promise((resolve) => addEventListener("DOMContentLoaded", resolve));
  const module = await compile();
  const editor = new Engine(module);
  const [catalogue] = await Promise.all([editor.ask("catalogue", {}), parsed]);
  byId("version").textContent = catalogue.version;
  byId("loading").remove();
  showTab(preferences.tab);
  const simulate = new Simulate(module, editor, catalogue);
  const laboratory = new Laboratory(module, editor, catalogue);
  acceptDrops(simulate, laboratory);

  radios("units", (units) => {
    prefer({ units });
    simulate.changed();
    laboratory.changed();
  })(preferences.units);

  laboratory.onCarry = async (name, text, summary, command) => {
    let chosen = simulate.addFitted(name, text, summary);
    // The stages of a fitted case replay its test, and would be far too short for a thick layer.
    chosen.values.hypotheses ??= { "one-step": [""] };
    if (command === "run" || command === "forecast") {
      const change = { key: "layer.1.from", value: chosen.name, is_text: true };
      const placed = await editor.ask("edit", { name: "site.toml", text: site, change });
      chosen = simulate.add(chosen.name.replace("/fitted", "-site"), placed);
    }
    showTab("simulate");
    simulate.open(chosen, command);
    byId("case-menu").focus();
    if (command === "select-rate" || command === "hypotheses") await simulate.start();
  };
}

start().catch((error: unknown) =>
  notify(`oedo cannot start in this browser (${String(error)}). It needs one from late 2023 or after.`),
);
