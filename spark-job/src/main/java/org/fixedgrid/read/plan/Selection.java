package org.fixedgrid.read.plan;

import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.internal.text.Suggestions;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Channels;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.read.scene.Part;
import org.jspecify.annotations.Nullable;

/**
 * Which scenes the user wants.
 *
 * @param bands band or channel names, in any case; none means every band but the quality flags
 * @param from the earliest start of a scan
 * @param until scans that start at this time or later are left out
 * @param aids bands or channels whose headers are read too, because the wanted ones need them
 */
public record Selection(
    List<String> bands, @Nullable Instant from, @Nullable Instant until, List<String> aids)
    implements Serializable {
  public static final Selection ALL = new Selection(List.of(), null, null);

  /** How far the time in a name may lie from the true start of its scan. */
  public static final Duration NAME_SLACK = Duration.ofMinutes(30);

  public Selection {
    bands = bands.stream().map(String::strip).distinct().toList();
    if (from != null && until != null && !from.isBefore(until)) {
      throw new UsageException("--from " + from + " is not before --until " + until);
    }
  }

  public Selection(List<String> bands, @Nullable Instant from, @Nullable Instant until) {
    this(bands, from, until, List.of());
  }

  public Selection withAids(List<String> names) {
    return new Selection(bands, from, until, names);
  }

  /** False only if the name rules the file out. */
  boolean mayKeep(NameHint hint) {
    return mayKeepTime(hint.slot()) && (mayKeepBand(hint) || mayHoldAid(hint));
  }

  /** False only if the name rules out all the aids. */
  public boolean mayHoldAid(NameHint hint) {
    String band = hint.band();
    return band == null ? !aids.isEmpty() : isAid(band) || isAid(channel(hint, band));
  }

  public boolean isAid(Part part) {
    return !aids.isEmpty() && namesOf(part).stream().anyMatch(this::isAid);
  }

  private boolean isAid(String name) {
    return aids.stream().anyMatch(name::equalsIgnoreCase);
  }

  /** False only if a scan with this nominal time cannot start within the range. */
  public boolean mayKeepTime(Instant slot) {
    return (from == null || !slot.plus(NAME_SLACK).isBefore(from))
        && (until == null || slot.minus(NAME_SLACK).isBefore(until));
  }

  private boolean mayKeepBand(NameHint hint) {
    String band = hint.band();
    if (bands.isEmpty() || band == null) {
      return true;
    }
    return names(band) || names(channel(hint, band)) || namesFlags();
  }

  /**
   * Whether quality flags are asked for, which lie beside the one band that a file's name tells.
   */
  public boolean namesFlags() {
    return bands.stream().anyMatch(name -> name.toUpperCase(Locale.ROOT).startsWith("DQF"));
  }

  static String channel(NameHint hint, String band) {
    String instrument = hint.instrument();
    return instrument == null
        ? band
        : Channels.BUILT_IN.find(hint.platform(), instrument, band).orElse(band);
  }

  public boolean keepsBand(Part part) {
    return bands.isEmpty() ? part.band().byDefault() : namesOf(part).stream().anyMatch(this::names);
  }

  /** For a row of a dataset. */
  public boolean keepsBand(String band, String channel) {
    return bands.isEmpty() || Band.namesOf(band, channel).stream().anyMatch(this::names);
  }

  static List<String> namesOf(Part part) {
    return Band.namesOf(part.band().name(), Channels.BUILT_IN.of(part.scan(), part.band()));
  }

  public boolean keepsTime(Instant start) {
    return (from == null || !start.isBefore(from)) && (until == null || start.isBefore(until));
  }

  /** The requested bands that are none of these. */
  List<String> notAmong(Collection<String> known) {
    return bands.stream().filter(name -> known.stream().noneMatch(name::equalsIgnoreCase)).toList();
  }

  /** A misspelt band would otherwise be missing from a result without a word. */
  public void requireBandsAmong(Collection<String> known) {
    List<String> unknown = notAmong(known);
    if (!unknown.isEmpty() && !known.isEmpty()) {
      throw new UsageException("--bands: " + Suggestions.unknown("band", unknown.get(0), known));
    }
  }

  /** The same text for the same choice of bands; empty for the default. */
  public String bandsKey() {
    return bands.stream()
        .map(name -> name.toLowerCase(Locale.ROOT))
        .sorted()
        .collect(Collectors.joining(","));
  }

  private boolean names(String name) {
    for (String band : bands) {
      if (band.equalsIgnoreCase(name)) {
        return true;
      }
    }
    return false;
  }
}
