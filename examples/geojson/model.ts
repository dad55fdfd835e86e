// GeoJSON (RFC 7946). Foreign members are undeclared, so they are copied in both directions.
import { Field, type JsonValue, Polymorphic, SubType, t } from 'polymapper';

export type Position = number[];
export type BoundingBox = [west: number, south: number, east: number, north: number];

@Polymorphic('type')
export abstract class GeoJson {
  @Field([Number], { optional: true }) bbox?: number[];

  abstract positions(): Position[];

  /** Undefined for something empty. */
  boundingBox(): BoundingBox | undefined {
    let box: BoundingBox | undefined;
    for (const [x, y] of this.positions()) {
      const [west, south, east, north] = box ?? [x, y, x, y];
      box = [Math.min(west, x), Math.min(south, y), Math.max(east, x), Math.max(north, y)];
    }
    return box;
  }
}

export abstract class Geometry extends GeoJson {}

@SubType()
export class Point extends Geometry {
  @Field([Number]) coordinates!: Position;

  positions(): Position[] {
    return this.coordinates.length > 0 ? [this.coordinates] : [];
  }
}

@SubType()
export class MultiPoint extends Geometry {
  @Field([[Number]]) coordinates!: Position[];

  positions(): Position[] {
    return this.coordinates;
  }
}

@SubType()
export class LineString extends Geometry {
  @Field([[Number]]) coordinates!: Position[];

  positions(): Position[] {
    return this.coordinates;
  }
}

@SubType()
export class MultiLineString extends Geometry {
  @Field([[[Number]]]) coordinates!: Position[][];

  positions(): Position[] {
    return this.coordinates.flat();
  }
}

@SubType()
export class Polygon extends Geometry {
  @Field([[[Number]]]) coordinates!: Position[][];

  positions(): Position[] {
    return this.coordinates.flat();
  }
}

@SubType()
export class MultiPolygon extends Geometry {
  @Field([[[[Number]]]]) coordinates!: Position[][][];

  positions(): Position[] {
    return this.coordinates.flat(2);
  }
}

@SubType()
export class GeometryCollection extends Geometry {
  @Field([Geometry]) geometries!: Geometry[];

  positions(): Position[] {
    return this.geometries.flatMap((geometry) => geometry.positions());
  }
}

@SubType()
export class Feature extends GeoJson {
  @Field(t.union(String, Number), { optional: true }) id?: string | number;
  @Field(t.nullable(Geometry)) geometry!: Geometry | null;
  @Field(t.nullable(t.record(t.json)), { optional: true }) properties?: Record<string, JsonValue> | null;

  positions(): Position[] {
    return this.geometry?.positions() ?? [];
  }
}

@SubType()
export class FeatureCollection extends GeoJson {
  @Field([Feature]) features!: Feature[];

  positions(): Position[] {
    return this.features.flatMap((feature) => feature.positions());
  }
}
