// What every page needs for the keyboard and for a small screen.
(() => {
  // A box that scrolls must take the focus, or the arrow keys can't reach what it hides.
  const scrolling = new ResizeObserver((changes) => {
    for (const { target } of changes) {
      const box = target.closest(".table-responsive");
      if (!box) continue;
      const hides = box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight;
      if (hides) box.tabIndex = 0;
      else box.removeAttribute("tabindex");
    }
  });
  function watchTables() {
    for (const each of document.querySelectorAll(".table-responsive, .table-responsive > table")) {
      scrolling.observe(each);
    }
  }
  watchTables();
  document.addEventListener("htmx:afterSettle", watchTables);

  const menu = document.querySelector(".topbar .menu");
  menu?.addEventListener("click", () => {
    menu.ariaExpanded = String(menu.ariaExpanded !== "true");
  });

  document.querySelector("form .is-invalid")?.focus();
})();
