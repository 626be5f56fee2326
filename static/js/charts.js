// Draws each `.plot` from the JSON beside it. Plotly is fetched once a chart comes into view.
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
      script.addEventListener("error", () => {
        plotly = undefined;
        reject();
      });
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

  // A plot in a folded section has no width yet, so it waits until the section opens.
  const waiting = () =>
    [...document.querySelectorAll(".plot[data-figure]")].filter(
      (plot) => !plot.closest("details:not([open])"),
    );

  function drawAll() {
    for (const plot of waiting()) {
      const id = plot.dataset.figure;
      const figure = JSON.parse(document.getElementById(id).textContent);
      delete plot.dataset.figure;
      loadPlotly().then(
        () => draw(plot, figure),
        () => {
          plot.firstElementChild.textContent = plot.dataset.failed;
          plot.dataset.figure = id;
        },
      );
    }
  }

  const inView = new IntersectionObserver(
    (plots) => plots.some((plot) => plot.isIntersecting) && drawAll(),
    { rootMargin: "100px" },
  );
  function watch() {
    if (plotly) drawAll();
    else for (const plot of waiting()) inView.observe(plot);
  }

  watch();
  document.addEventListener("toggle", watch, true);
  document.addEventListener("htmx:afterSettle", watch);
  addEventListener("beforeprint", drawAll);
  addEventListener("online", () => {
    inView.disconnect();
    watch();
  });
})();
