// The room that a label needs in a drawing, before it is drawn.

/**
 * A function that gives the width of a text at a size, in the pages' typeface.
 * @returns {Promise<(text: string, size: number) => number>}
 */
export async function textMeasure() {
  await document.fonts.ready;
  const context = /** @type {CanvasRenderingContext2D} */ (document.createElement('canvas').getContext('2d'));
  const family = getComputedStyle(document.body).fontFamily;
  return (text, size) => {
    context.font = `${size}px ${family}`;
    return context.measureText(text).width;
  };
}
