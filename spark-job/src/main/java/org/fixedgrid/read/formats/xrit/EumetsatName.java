package org.fixedgrid.read.formats.xrit;

import java.time.Instant;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.formats.seviri.SeviriPrologue;
import org.fixedgrid.read.scene.NameHint;

/**
 * A file name in EUMETSAT's eight fields, which Electro-L uses too.
 *
 * @param prefix the first four fields, which a scan's prologue and epilogue share
 * @param channel without its padding; empty for a prologue or an epilogue
 * @param minute the twelve digits of {@code slot}
 */
record EumetsatName(String prefix, String channel, String minute, Instant slot) {
  private static final Pattern NAME =
      Pattern.compile("([HL]-000-\\w{6}-(?:MSG|GOMS)\\d\\w{7,8})-(\\w{9})-\\w{9}-(\\d{12})-.*");
  private static final int PRODUCT_START = "H-000-MSG2__-".length();

  static Optional<EumetsatName> parse(String text) {
    Matcher name = NAME.matcher(text);
    if (!name.matches()) {
      return Optional.empty();
    }
    String channel = name.group(2).replaceAll("_+$", "");
    return RecordFields.ofMinute(name.group(3))
        .map(slot -> new EumetsatName(name.group(1), channel, name.group(3), slot));
  }

  boolean isMsg() {
    return prefix.startsWith("MSG", PRODUCT_START);
  }

  /** SEVIRI's whole channel field; Electro-L adds a longitude, as in 10_7_076E. */
  String band() {
    return isMsg() ? channel : channel.substring(0, Math.min(channel.length(), "10_7".length()));
  }

  /** The name of this scan's "PRO" or "EPI" file. */
  String companion(String kind) {
    return prefix + "-_________-" + kind + "______-" + minute + "-__";
  }

  NameHint hint() {
    int number = prefix.charAt(PRODUCT_START + (isMsg() ? "MSG" : "GOMS").length()) - '0';
    return new NameHint(
        isMsg() ? SeviriPrologue.platform(number) : MsuGsXrit.platform(number),
        isMsg() ? SeviriPrologue.INSTRUMENT : MsuGsXrit.INSTRUMENT,
        slot,
        channel.isEmpty() ? null : band());
  }
}
