// The libraries that index.html loads as plain scripts.
import 'codemirror/addon/edit/matchbrackets';
import 'codemirror/addon/hint/show-hint';

/** A force of d3-force, for which Debian has no types. */
interface Force {
  distance(distance: number): Force;
  strength(strength: number): Force;
}

interface Simulation {
  force(name: string, force: Force): Simulation;
  stop(): Simulation;
  alphaTarget(heat: number): Simulation;
  tick(steps: number): Simulation;
}

declare global {
  const d3: {
    forceSimulation(nodes: {x: number; y: number}[]): Simulation;
    forceLink(links: {source: number; target: number}[]): Force;
    forceCollide(radius: (node: {radius: number}) => number): Force;
    forceManyBody(): Force;
    forceX(): Force;
    forceY(): Force;
  };
  const Chart: typeof import('chart.js').Chart;
}
