import type { Point, Rectangle } from './geometry';

export interface View extends Point {
  scale: number;
}

const SCALES = { least: 0.03, most: 3, step: 1.25 };
/** Below this scale, columns are too small to read. */
const FAR = 0.55;
const MARGIN = 16;
/** A press that moves less than this is a click. */
const DRAG_START = 4;
const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [60, 0],
  ArrowRight: [-60, 0],
  ArrowUp: [0, 60],
  ArrowDown: [0, -60],
};

/** Pans and zooms the scene, by pointer, wheel and keys. */
export class Viewport {
  view: View = { x: 0, y: 0, scale: 1 };
  /** Until the user moves the view, it keeps showing everything. */
  isFitted = true;
  private everything: Rectangle = { x: 0, y: 0, width: 1, height: 1 };

  constructor(
    private readonly canvas: HTMLElement,
    private readonly scene: Element,
    private readonly onChange: () => void,
  ) {
    this.followPointer();
    canvas.addEventListener('wheel', (event) => this.onWheel(event), { passive: false });
    canvas.addEventListener('keydown', (event) => this.onKey(event));
    new ResizeObserver(() => this.setBounds(this.everything)).observe(document.body);
  }

  setBounds(everything: Rectangle): void {
    this.everything = everything;
    if (this.isFitted) this.fit();
  }

  show(view: View, isFitted = false): void {
    [this.view, this.isFitted] = [view, isFitted];
    this.scene.setAttribute('transform', `translate(${view.x} ${view.y}) scale(${view.scale})`);
    this.scene.classList.toggle('far', view.scale < FAR);
    this.onChange();
  }

  fit(): void {
    this.show(this.viewOf(this.everything, SCALES.least), true);
  }

  /** Brings a table to the middle, large enough to read. */
  centre(bounds: Rectangle): void {
    this.show(this.viewOf(bounds, FAR));
  }

  zoom(steps: number, around?: Point): void {
    const { width, height } = this.canvas.getBoundingClientRect();
    const { x, y } = around ?? { x: width / 2, y: height / 2 };
    const { view } = this;
    const scale = Math.min(SCALES.most, Math.max(SCALES.least, view.scale * SCALES.step ** steps));
    const factor = scale / view.scale;
    this.show({ x: x - (x - view.x) * factor, y: y - (y - view.y) * factor, scale });
  }

  private viewOf({ x, y, width, height }: Rectangle, leastScale: number): View {
    const room = this.canvas.getBoundingClientRect();
    const fitting = Math.min(1, (room.width - 2 * MARGIN) / width, (room.height - 2 * MARGIN) / height);
    const scale = Math.max(leastScale, fitting);
    return { x: room.width / 2 - (x + width / 2) * scale, y: room.height / 2 - (y + height / 2) * scale, scale };
  }

  private pan(dx: number, dy: number): void {
    this.show({ ...this.view, x: this.view.x + dx, y: this.view.y + dy });
  }

  private followPointer(): void {
    const { canvas } = this;
    let last: Point | undefined;
    canvas.addEventListener('pointerdown', ({ button, x, y }) => (last = button === 0 ? { x, y } : undefined));
    canvas.addEventListener('pointermove', ({ buttons, pointerId, x, y }) => {
      if (!last || buttons !== 1) return;
      if (!canvas.hasPointerCapture(pointerId) && Math.hypot(x - last.x, y - last.y) < DRAG_START) return;
      // The click that ends a drag then goes to the canvas, and not to a table.
      canvas.setPointerCapture(pointerId);
      this.pan(x - last.x, y - last.y);
      last = { x, y };
    });
  }

  private onWheel(event: WheelEvent): void {
    event.preventDefault();
    const { left, top } = this.canvas.getBoundingClientRect();
    // A pinch on a touchpad comes as small steps with Ctrl.
    const steps = Math.max(-1, Math.min(1, -event.deltaY / 40));
    if (event.ctrlKey || event.metaKey) this.zoom(steps, { x: event.x - left, y: event.y - top });
    else this.pan(-event.deltaX, -event.deltaY);
  }

  private onKey({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): void {
    if (ctrlKey || metaKey || altKey) return;
    const arrow = ARROWS[key];
    if (arrow) this.pan(...arrow);
    else if (key === '+' || key === '=' || key === '-') this.zoom(key === '-' ? -1 : 1);
    else if (key === '0') this.fit();
  }
}
