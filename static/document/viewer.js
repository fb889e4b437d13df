// The zoomable scan (document/reading/viewer.html). It lights up together with any `.passage[data-region]`.
import { parseRegion, turned } from "./regions.js";
import { offerTones } from "./tones.js";

const SCREEN_SIDE = 1600;
const ZOOM_STEP = 1.6;
// The page that a curator has left to turn or crop it, and wants to see again.
const WORKED_ON = "page worked on";

// OpenSeadragon adds an inline style, which our Content-Security-Policy forbids, unless it finds this
// marker. Outside the HTML namespace the element is no style sheet.
const marker = document.createElementNS(null, "style");
marker.setAttribute("data-openseadragon-mobile-css", "");
document.head.append(marker);

export class Viewer {
  /** Gets the clicks while a region is being chosen. */
  chooser = null;
  #boxes = new Map();
  #pinned = null;
  #showsOriginal = false;
  #ending = new AbortController();

  constructor(root) {
    this.root = root;
    this.stage = root.querySelector(".viewer-stage");
    this.links = [...root.querySelectorAll("[data-page]")];
    this.osd = OpenSeadragon({
      element: this.stage,
      drawer: "canvas",
      showNavigationControl: false,
      animationTime: matchMedia("(prefers-reduced-motion: reduce)").matches ? 0 : 0.5,
      maxZoomPixelRatio: 5,
      minZoomImageRatio: 1,
      minPixelRatio: 0.9,
      visibilityRatio: 1,
      constrainDuringPan: true,
      // An unsteady hand still clicks.
      clickTimeThreshold: 1500,
      clickDistThreshold: 10,
    });
    this.osd.canvas.setAttribute("role", "application");
    this.osd.canvas.setAttribute("aria-label", this.stage.dataset.label);
    this.#listen();
    offerTones(root);
    const asked = new URLSearchParams(location.search).get("seite");
    const worked = sessionStorage.getItem(WORKED_ON);
    const first = this.links.find(({ dataset }) => dataset.page === worked || (asked && dataset.number === asked));
    if (first) sessionStorage.removeItem(WORKED_ON);
    this.open(first ?? this.links[0]);
  }

  /** It calls this itself when htmx removes it from the page. */
  destroy() {
    if (this.#ending.signal.aborted) return;
    this.#ending.abort();
    this.osd.destroy();
  }

  get rotation() {
    return Number(this.link.dataset.rotation);
  }

  open(link) {
    if (link === this.link && !this.#showsOriginal) return;
    if (this.#showsOriginal) this.#switchView();
    this.root.querySelector("[data-original]").hidden = !link.dataset.uncropped;
    for (const tools of this.root.querySelectorAll("[data-for-page]")) tools.hidden = tools.dataset.forPage !== link.dataset.page;
    this.link?.removeAttribute("aria-current");
    this.link = link;
    link.setAttribute("aria-current", "true");
    const [width, height] = link.dataset.size.split(" ").map(Number);
    this.shape = width / height;
    this.stage.style.setProperty("--shape", this.shape);
    const scale = SCREEN_SIDE / Math.max(width, height);
    const levels = [{ url: link.dataset.screen, width, height }];
    // The large image is fetched only when somebody zooms in.
    if (scale < 1) {
      Object.assign(levels[0], { width: Math.round(width * scale), height: Math.round(height * scale) });
      levels.push({ url: link.href, width, height });
    }
    this.osd.open({ type: "legacy-image-pyramid", levels });
  }

  /** Turns to the passage's page, and keeps the two lit. */
  show(passage) {
    this.#pinned = passage;
    const link = this.links.find(({ dataset }) => dataset.page === parseRegion(passage.dataset.region)?.page);
    if (link && (link !== this.link || this.#showsOriginal)) return this.open(link);
    this.#light(passage);
    const box = this.#boxes.get(passage);
    if (box && this.#zoomed && !this.osd.viewport.getBounds().intersection(box.rect)) {
      this.osd.viewport.panTo(box.rect.getCenter()).applyConstraints();
    }
  }

  /** Call it when a passage's region has changed. */
  drawRegions() {
    this.osd.clearOverlays();
    this.#boxes.clear();
    if (this.#showsOriginal) return;
    for (const passage of document.querySelectorAll(".passage[data-region]")) {
      const region = parseRegion(passage.dataset.region);
      if (region.page === this.link.dataset.page) this.#boxes.set(passage, this.#draw(turned(region, this.rotation), "region"));
    }
    if (this.chooser?.draft) this.#draw(this.chooser.draft, "region draft");
    this.#light(this.#pinned);
  }

  #draw({ left, top, right, bottom }, className) {
    const element = Object.assign(document.createElement("div"), { className });
    const rect = new OpenSeadragon.Rect(left, top / this.shape, right - left, (bottom - top) / this.shape);
    this.osd.addOverlay(element, rect);
    return { element, rect };
  }

  get #zoomed() {
    return this.osd.viewport.getZoom() > this.osd.viewport.getHomeZoom() * 1.02;
  }

  #light(passage) {
    for (const lit of document.querySelectorAll(".passage.lit, .region.lit")) lit.classList.remove("lit");
    if (!passage?.dataset.region) return;
    passage.classList.add("lit");
    this.#boxes.get(passage)?.element.classList.add("lit");
  }

  /** The smallest, where regions overlap. */
  #passageAt(pixel) {
    const point = this.osd.viewport.pointFromPixel(pixel, true);
    const area = ([, { rect }]) => rect.width * rect.height;
    return [...this.#boxes].filter(([, { rect }]) => rect.containsPoint(point)).sort((a, b) => area(a) - area(b))[0]?.[0];
  }

  #onClick(event) {
    if (!event.quick) return;
    if (this.chooser) {
      event.preventDefaultAction = true;
      if (this.#showsOriginal) return this.open(this.link);
      const { x, y } = this.osd.viewport.pointFromPixel(event.position, true);
      return this.chooser.corner(x, y * this.shape);
    }
    const passage = this.#passageAt(event.position);
    // A second click on the same region zooms, as a click anywhere else does.
    if (!passage || passage === this.#pinned || this.root.classList.contains("enlarged")) return;
    event.preventDefaultAction = true;
    this.show(passage);
    passage.scrollIntoView({ block: "nearest" });
  }

  #zoom(how) {
    const { viewport } = this.osd;
    if (how === "home") viewport.goHome();
    else viewport.zoomBy(how === "in" ? ZOOM_STEP : 1 / ZOOM_STEP).applyConstraints();
  }

  #enlarge(button) {
    button.setAttribute("aria-pressed", this.root.classList.toggle("enlarged"));
    [button.textContent, button.dataset.close] = [button.dataset.close, button.textContent];
  }

  #toggleOriginal() {
    if (this.#showsOriginal) return this.open(this.link);
    this.#switchView();
    this.osd.open({ type: "image", url: this.link.dataset.uncropped, buildPyramid: false });
  }

  #switchView() {
    const button = this.root.querySelector("[data-original]");
    [button.textContent, button.dataset.other] = [button.dataset.other, button.textContent];
    this.#showsOriginal = !this.#showsOriginal;
  }

  #listen() {
    const { osd, root, stage } = this;
    const { signal } = this.#ending;
    root.addEventListener("htmx:beforeCleanupElement", ({ target }) => target === root && this.destroy());
    osd.addHandler("open", () => this.drawRegions());
    osd.addHandler("zoom", () => stage.classList.toggle("zoomed", this.#zoomed));
    osd.addHandler("resize", () => !stage.classList.contains("zoomed") && requestAnimationFrame(() => signal.aborted || osd.viewport.goHome(true)));
    osd.addHandler("canvas-click", (event) => this.#onClick(event));
    osd.addHandler("canvas-scroll", (event) => {
      // The wheel scrolls the page until somebody has asked for a closer look.
      if (this.#zoomed || event.originalEvent.ctrlKey || root.classList.contains("enlarged")) return;
      Object.assign(event, { preventDefault: false, preventDefaultAction: true });
    });
    osd.addHandler("canvas-key", (event) => {
      // Its letter keys would mirror or turn the page.
      if (/^[a-z]$/i.test(event.originalEvent.key)) event.preventDefaultAction = true;
    });
    stage.addEventListener("pointermove", (event) => {
      if (this.chooser) return;
      const { left, top } = stage.getBoundingClientRect();
      this.#light(this.#passageAt(new OpenSeadragon.Point(event.clientX - left, event.clientY - top)) ?? this.#pinned);
    });
    document.addEventListener("pointerover", ({ target }) => {
      if (!stage.contains(target)) this.#light(target.closest(".passage[data-region]") ?? this.#pinned);
    }, { signal });
    root.addEventListener("click", (event) => {
      if (event.target.closest("[data-for-page] > *")) sessionStorage.setItem(WORKED_ON, this.link.dataset.page);
      const control = event.target.closest("[data-page], [data-zoom], [data-enlarge], [data-original]");
      if (!control) return;
      event.preventDefault();
      if (control.dataset.page) this.open(control);
      else if (control.dataset.zoom) this.#zoom(control.dataset.zoom);
      else if ("original" in control.dataset) this.#toggleOriginal();
      else this.#enlarge(control);
    });
    document.addEventListener("keydown", ({ key }) => {
      if (key === "Escape" && root.classList.contains("enlarged")) this.#enlarge(root.querySelector("[data-enlarge]"));
    }, { signal });
  }
}
