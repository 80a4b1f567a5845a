// The views of ../Views as they arrive in JSON.

export type Place = [x: number, y: number];

export interface TableView {
  title: string;
  headings: string[];
  rows: string[][];
}

export interface View {
  title: string;
  sentences: string[];
  warnings: string[];
  notes: string[];
  command: string;
  unit: string | null;
  tables: TableView[];
}

export interface Extent {
  isGeographic: boolean;
  bounds: number[];
}

export interface MapView {
  extent: Extent;
  forbidden: Place[][][];
  within: Place[][][];
  today: Place[];
  existing: Place[];
  candidates: Place[];
  colours: string[];
  total: number;
  points: string;
}

/** MapView's points, unpacked. `site` and `distance` are empty without a plan, and `change` without a baseline. */
export interface Points {
  x: number[];
  y: number[];
  id: string[];
  weight: number[];
  site: number[];
  distance: (number | null)[];
  change: number[];
}

export interface SiteFigures {
  id: string;
  coordinates: number[] | null;
  existing: boolean;
  load: number;
  capacity: number | null;
  minLoad: number;
  points: number;
  meanDistance: number;
  maxDistance: number;
  cost: number;
}

export interface SiteView {
  figures: SiteFigures;
  colour: string;
  at: Place | null;
  hull: Place[] | null;
}

export interface PlanView extends View {
  headlines: { label: string; value: string }[];
  map: MapView | null;
  axes: string[];
  sites: SiteView[];
  bands: { label: string; share: number; today: number | null }[];
  against: string[];
}

export interface CountPoint {
  count: number;
  objective: number;
  bound: number | null;
  gain: number | null;
  mean: number;
  holdout: number | null;
  isCheapest: boolean;
}

export interface SweepView extends View {
  series: { label: string; colour: string; points: CountPoint[] }[];
  maps: { label: string; caption: string; svg: string }[];
}
