package org.fixedgrid.intercal.limb;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.fixedgrid.read.scene.Channels;

/**
 * The {@link ElmerTable} for a band.
 *
 * @param borrowed whether it was made for another imager's band
 */
public record TableChoice(String name, boolean borrowed) implements Serializable {
  /** Of ABI's and AHI's bands 7 to 16. */
  private static final List<String> CHANNELS =
      List.of(
          "temp_03_80um",
          "temp_06_20um",
          "temp_06_70um",
          "temp_07_30um",
          "temp_08_60um",
          "temp_09_70um",
          "temp_10_40um",
          "temp_11_00um",
          "temp_12_00um",
          "temp_13_30um");

  private static final int FIRST_BAND = 7;

  private static final Map<String, Integer> SEVIRI_BANDS =
      Map.of(
          "temp_03_80um",
          4,
          "temp_06_20um",
          5,
          "temp_07_30um",
          6,
          "temp_08_60um",
          7,
          "temp_09_70um",
          8,
          "temp_11_00um",
          9,
          "temp_12_00um",
          10,
          "temp_13_30um",
          11);

  /**
   * Where the filter matters. At 3.8 and 12 µm SEVIRI's table is over 9% from ABI's; 13.3 µm is on
   * the flank of a band of carbon dioxide. In the others all tables agree within 7%.
   */
  private static final Set<String> NOT_LENT =
      Set.of("temp_03_80um", "temp_12_00um", "temp_13_30um");

  /** By the band itself, whichever channel its user has put it in. Empty if no table is sound. */
  public static Optional<TableChoice> of(String platform, String instrument, String band) {
    return Channels.BUILT_IN
        .find(platform, instrument, band)
        .filter(CHANNELS::contains)
        .flatMap(channel -> of(instrument.toUpperCase(Locale.ROOT), channel));
  }

  private static Optional<TableChoice> of(String instrument, String channel) {
    int number = FIRST_BAND + CHANNELS.indexOf(channel);
    return switch (instrument) {
      case "ABI", "AHI" -> Optional.of(new TableChoice(instrument + " " + number, false));
      case "SEVIRI" -> Optional.of(new TableChoice("SEVIRI " + SEVIRI_BANDS.get(channel), false));
      // AMI is of one design with ABI and AHI, whose tables agree within 7% in every band.
      case "AMI" -> Optional.of(new TableChoice("AHI " + number, true));
      default ->
          NOT_LENT.contains(channel)
              ? Optional.empty()
              : Optional.of(new TableChoice("ABI " + number, true));
    };
  }
}
