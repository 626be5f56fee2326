// Draws each `.plot` from the JSON beside it. Plotly is fetched only by pages that have one.
(() => {
  const { plotly: plotlyUrl, unwantedStyles } = document.currentScript.dataset;
  const config = {
    responsive: true,
    displaylogo: false,
    showTips: false,
    locale: "page",
    showSendToCloud: false,
    modeBarButtons: [["zoomIn2d", "zoomOut2d", "resetScale2d", "toImage"]],
  };
  let plotly;

  function loadPlotly() {
    plotly ??= new Promise((resolve, reject) => {
      const script = Object.assign(document.createElement("script"), { src: plotlyUrl });
      script.addEventListener("load", resolve);
      script.addEventListener("error", reject);
      const standIn = Object.assign(document.createElement("meta"), { id: unwantedStyles });
      document.head.append(standIn, script);
    });
    return plotly;
  }

  function draw(plot, { data, layout, locale }) {
    // On a touch screen, dragging over a chart must scroll the page.
    if (matchMedia("(pointer: coarse)").matches) layout.dragmode = false;
    plot.replaceChildren();
    return Plotly.newPlot(plot, data, layout, { ...config, locales: { page: locale } });
  }

  function drawAll() {
    // A plot in a folded section has no width yet, so it waits until the section opens.
    const plots = [...document.querySelectorAll(".plot[data-figure]")].filter(
      (plot) => !plot.closest("details:not([open])"),
    );
    for (const plot of plots) {
      const figure = JSON.parse(document.getElementById(plot.dataset.figure).textContent);
      delete plot.dataset.figure;
      loadPlotly().then(
        () => draw(plot, figure),
        () => (plot.firstElementChild.textContent = plot.dataset.failed),
      );
    }
  }

  drawAll();
  document.addEventListener("toggle", drawAll, true);
  document.addEventListener("htmx:afterSettle", drawAll);
})();
