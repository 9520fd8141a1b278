// An outline of boxes to tick, in which a group's box stands for all that it holds.

export function enablePicker(picker) {
  const boxes = [...picker.querySelectorAll("input")];
  const [leavesOf, open] = [new Map(), []];
  for (const box of boxes) {
    while (open.length && Number(open.at(-1).dataset.level) >= Number(box.dataset.level)) open.pop();
    if (box.name) open.forEach((group) => leavesOf.get(group).push(box));
    else leavesOf.set(box, []) && open.push(box);
  }
  function refresh() {
    for (const [group, leaves] of leavesOf) {
      const ticked = leaves.filter((leaf) => leaf.checked).length;
      Object.assign(group, { checked: ticked === leaves.length, indeterminate: ticked > 0 && ticked < leaves.length });
      if (group === boxes[0]) picker.querySelector("[data-count]").textContent = `${ticked} of ${leaves.length} ticked`;
    }
  }
  picker.addEventListener("change", ({ target }) => {
    for (const leaf of leavesOf.get(target) ?? []) leaf.checked = target.checked;
    refresh();
  });
  refresh();
}
