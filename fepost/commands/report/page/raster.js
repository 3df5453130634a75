// Which face is seen in each pixel. A depth buffer in plain arrays needs no WebGL, and tells
// what was clicked and where the outlines run.

class Raster {
  constructor(width, height) {
    this.width = width;
    this.height = height;
    this.face = new Int32Array(width * height);
    this.depth = new Float32Array(width * height);
    [this.left, this.right, this.leftDepth, this.rightDepth] = [0, 1, 2, 3].map(() => new Float64Array(height));
  }

  clear() {
    this.face.fill(-1);
    this.depth.fill(Infinity);
  }

  /** A convex polygon whose first `count` corners are at column x, row y and distance z. */
  fill(face, x, y, z, count) {
    const { left, right, leftDepth, rightDepth, depth, width, face: faces } = this;
    let low = y[0], high = y[0];
    for (let i = 1; i < count; i++) {
      if (y[i] < low) low = y[i];
      if (y[i] > high) high = y[i];
    }
    const top = Math.max(Math.ceil(low - 0.5), 0), bottom = Math.min(Math.ceil(high - 0.5), this.height);
    if (top >= bottom) return;
    for (let row = top | 0; row < bottom; row++) {
      left[row] = Infinity;
      right[row] = -Infinity;
    }
    for (let i = 0, j = count - 1; i < count; j = i++) {
      const a = y[i] < y[j] ? i : j, b = i + j - a;
      const end = Math.min(Math.ceil(y[b] - 0.5), bottom);
      for (let row = Math.min(Math.max(Math.ceil(y[a] - 0.5), top), bottom) | 0; row < end; row++) {
        const share = (row + 0.5 - y[a]) / (y[b] - y[a]);
        const at = x[a] + share * (x[b] - x[a]), distance = z[a] + share * (z[b] - z[a]);
        if (at < left[row]) { left[row] = at; leftDepth[row] = distance; }
        if (at > right[row]) { right[row] = at; rightDepth[row] = distance; }
      }
    }
    for (let row = top | 0; row < bottom; row++) {
      const first = Math.max(Math.ceil(left[row] - 0.5), 0), end = Math.min(Math.ceil(right[row] - 0.5), width);
      if (first >= end) continue;
      const slope = (rightDepth[row] - leftDepth[row]) / (right[row] - left[row]);
      let distance = leftDepth[row] + (first + 0.5 - left[row]) * slope;
      for (let pixel = (row * width + first) | 0, stop = (row * width + end) | 0; pixel < stop; pixel++) {
        if (distance < depth[pixel]) { depth[pixel] = distance; faces[pixel] = face; }
        distance += slope;
      }
    }
  }
}

/** Copies the part of a face where `beyond` is not positive into x, y, z; gives its corners. */
function cutFace(corners, face, screen, beyond, x, y, z) {
  const sx = screen[0], sy = screen[1], sz = screen[2];
  let count = 0;
  for (let i = 0, p = corners[4 * face + 3]; i < 4; i++) {
    const q = corners[4 * face + i];
    if (beyond[p] > 0 !== beyond[q] > 0) {
      const share = beyond[p] / (beyond[p] - beyond[q]);
      x[count] = sx[p] + share * (sx[q] - sx[p]);
      y[count] = sy[p] + share * (sy[q] - sy[p]);
      z[count++] = sz[p] + share * (sz[q] - sz[p]);
    }
    if (beyond[q] <= 0) {
      x[count] = sx[q];
      y[count] = sy[q];
      z[count++] = sz[q];
    }
    p = q;
  }
  return count;
}

/** How squarely a polygon faces the eye, from 0 to 1. */
function facing(x, y, z, count) {
  let nx = 0, ny = 0, nz = 0;
  for (let i = 0, j = count - 1; i < count; j = i++) {
    nx += (y[j] - y[i]) * (z[j] + z[i]);
    ny += (z[j] - z[i]) * (x[j] + x[i]);
    nz += (x[j] - x[i]) * (y[j] + y[i]);
  }
  return Math.abs(nz) / (Math.sqrt(nx * nx + ny * ny + nz * nz) || 1);
}

/** A pixel of an ImageData, as its little-endian word. */
const pixelOf = (rgb, shade = 1) => (255 << 24) | ((rgb[2] * shade) << 16) | ((rgb[1] * shade) << 8) | (rgb[0] * shade);

/** `ink` in 256ths of the way from one pixel to another. */
function mixed(pixel, other, ink) {
  const redBlue = (((pixel & 0xff00ff) * (256 - ink) + (other & 0xff00ff) * ink) >>> 8) & 0xff00ff;
  return (255 << 24) | redBlue | ((((pixel & 0xff00) * (256 - ink) + (other & 0xff00) * ink) >>> 8) & 0xff00);
}
