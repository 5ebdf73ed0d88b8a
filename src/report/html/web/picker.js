// Choosing one of thousands of names: a search box over a native list, so keyboards and phones work as usual.

const mostListed = 2000;

// items: [{name, group}], with each group's together. `rows` makes it an open list. Gives {search, list,
// status, refresh}.
function picker({ id, items, chosen, rows, onpick, allows = () => true }) {
  const list = el("select", { id, size: rows, onchange: () => pick(Number(list.value)) });
  const search = el("input", {
    id: `${id}-search`,
    type: "search",
    placeholder: "Part of a name",
    autocomplete: "off",
    oninput: refresh,
  });
  const status = el("p", { class: "note", role: "status" });

  function pick(item) {
    chosen = item;
    onpick(item);
  }

  function refresh() {
    const words = search.value.toLowerCase().split(/\s+/);
    const fits = (item) => allows(item) && words.every((word) => item.name.toLowerCase().includes(word));
    const found = series(items.length, (k) => k).filter((k) => fits(items[k]));
    const listed = found.slice(0, mostListed);
    if (found.includes(chosen) && !listed.includes(chosen)) listed.push(chosen);
    refill(list);
    for (const k of listed) {
      const { name, group } = items[k];
      if (group && list.lastChild?.label !== group) list.append(el("optgroup", { label: group }));
      (group ? list.lastChild : list).append(el("option", { value: k }, name));
    }
    status.textContent =
      found.length === 0
        ? "No name matches."
        : `${figure(listed.length)} of ${figure(items.length)}` +
          (listed.length < found.length ? ". Type to find the others." : "");
    if (found.length > 0 && !found.includes(chosen)) pick(found[0]);
    list.value = chosen;
  }

  // The arrow keys walk the list without leaving the search box.
  search.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step || list.length === 0) return;
    event.preventDefault();
    list.selectedIndex = clamp(list.selectedIndex + step, 0, list.length - 1);
    pick(Number(list.value));
  });
  refresh();
  return { search, list, status, refresh };
}
