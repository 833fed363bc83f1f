package org.fixedgrid.sql;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.unsafe.types.UTF8String;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.ScanMirrors;
import org.fixedgrid.geometry.SkyAngles;
import org.fixedgrid.geometry.Sun;
import org.fixedgrid.geometry.Viewpoint;
import org.jspecify.annotations.Nullable;

/** The functions of the mirrors, the view and the Sun. None depends on the scan angles. */
final class Viewing {
  private Viewing() {}

  private static TextCache<Viewpoint> viewpoints() {
    return new TextCache<>(text -> FixedGrid.parse(text).viewpoint());
  }

  public static final class MirrorRay extends Call {
    MirrorRay(Binding binding) {
      super(binding);
    }

    public @Nullable InternalRow invoke(double alpha, double beta) {
      ScanMirrors.Ray ray = ScanMirrors.ray(alpha, beta);
      return Double.isNaN(ray.nadir())
          ? null
          : new GenericInternalRow(new Object[] {ray.east(), ray.south(), ray.nadir()});
    }
  }

  public static final class MirrorAngles extends Call {
    private final TextCache<Viewpoint> viewpoints = viewpoints();

    MirrorAngles(Binding binding) {
      super(binding);
    }

    public @Nullable InternalRow invoke(@Nullable UTF8String grid, double lon, double lat) {
      if (grid == null) {
        return null;
      }
      ScanMirrors.Angles angles = ScanMirrors.angles(read(viewpoints, grid), lon, lat);
      return pair(angles.alphaRad(), angles.betaRad());
    }
  }

  public static final class ViewAngles extends Call {
    private final TextCache<Viewpoint> viewpoints = viewpoints();

    ViewAngles(Binding binding) {
      super(binding);
    }

    public @Nullable InternalRow invoke(@Nullable UTF8String grid, double lon, double lat) {
      if (grid == null) {
        return null;
      }
      SkyAngles angles = read(viewpoints, grid).viewAngles(lon, lat);
      return pair(angles.zenithDeg(), angles.azimuthDeg());
    }
  }

  public static final class SunAngles extends Call {
    private record Moment(long epochMicros, Sun sun) {}

    // The pixels of a tile share one time.
    private transient @Nullable Moment last;

    SunAngles(Binding binding) {
      super(binding);
    }

    public @Nullable InternalRow invoke(long epochMicros, double lon, double lat) {
      Moment moment = last;
      if (moment == null || moment.epochMicros != epochMicros) {
        moment =
            new Moment(epochMicros, Sun.at(Instant.EPOCH.plus(epochMicros, ChronoUnit.MICROS)));
        last = moment;
      }
      SkyAngles angles = moment.sun.angles(lon, lat);
      return pair(angles.zenithDeg(), angles.azimuthDeg());
    }
  }

  public static final class Parallax extends Call {
    private final TextCache<Viewpoint> viewpoints = viewpoints();

    Parallax(Binding binding) {
      super(binding);
    }

    public @Nullable InternalRow invoke(
        @Nullable UTF8String grid, double lon, double lat, double heightM) {
      if (grid == null) {
        return null;
      }
      LonLat ground = read(viewpoints, grid).parallax(lon, lat, heightM);
      return pair(ground.lonDeg(), ground.latDeg());
    }
  }
}
