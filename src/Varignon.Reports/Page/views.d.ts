// The classes in ../Views, and the answers to the service's page, as they arrive in JSON. The C# documents each member.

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

/**
 * MapView's points, unpacked. `site` and `distance` are empty without a plan, and `change` without a baseline.
 * A site of -1 means unserved. A change is -1 for better off than today, 0 for the same and 1 for worse off.
 */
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
  longest: number;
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

export interface Series {
  label: string;
  colour: string;
  points: CountPoint[];
}

export interface SmallMap {
  label: string;
  caption: string;
  svg: string;
}

export interface SweepView extends View {
  series: Series[];
  maps: SmallMap[];
}

export interface Preview {
  columns: string[];
  chosen: Record<string, number>;
  load: number;
  notes: string[];
  warnings: string[];
  map: MapView | null;
}

export interface MovedPlan {
  id: string;
  coordinates: number[];
  objective: number | null;
  meanDistance: number;
  maxDistance: number;
  ignoresLimits: boolean;
}
