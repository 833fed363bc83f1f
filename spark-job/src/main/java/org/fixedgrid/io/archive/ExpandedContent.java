package org.fixedgrid.io.archive;

import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.apache.hadoop.io.IOUtils;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.bzip2.DamagedBzip2Exception;
import org.fixedgrid.io.storage.Content;
import org.fixedgrid.io.storage.ContentStream;
import org.fixedgrid.io.storage.OutsideFailure;
import org.fixedgrid.io.storage.Spool;
import org.jspecify.annotations.Nullable;

/**
 * What a compressed content expands to.
 *
 * <p>Reading forward decodes each byte once and keeps only the head. Any other reading first
 * expands all of it to scratch, which also tests every checksum.
 */
final class ExpandedContent implements Content {
  private static final int STEP_BYTES = 1 << 16;

  private final Content packed;
  private final Decoder decoder;
  private final LongConsumer limit;
  private final OutsideFailure outside;
  private final byte[] head = new byte[STEP_BYTES];
  private int headBytes;
  private ContentStream input;
  private @Nullable InputStream output;
  private long decodedBytes;
  private boolean ended;
  private boolean cut;
  private @Nullable BadInputException damage;
  private @Nullable Spool spool;

  interface Decoder {
    String title();

    InputStream open(InputStream packed) throws IOException;
  }

  /** All that could be expanded; {@code cut} says why that is not all, if it is not. */
  record Salvage(Spool spool, @Nullable String cut) {}

  /** {@code limit} refuses a number of expanded bytes that is too many. */
  ExpandedContent(Content packed, Decoder decoder, LongConsumer limit, OutsideFailure outside) {
    this.packed = packed;
    this.decoder = decoder;
    this.limit = limit;
    this.outside = outside;
    this.input = new ContentStream(packed, STEP_BYTES);
  }

  static BadInputException breaksOff(Decoder decoder, Content packed) {
    return new BadInputException(
        "The file is truncated: its "
            + decoder.title()
            + " data break off after "
            + packed.size()
            + " bytes; fetch it again");
  }

  @Override
  public long size() {
    return ended ? decodedBytes : whole().size();
  }

  @Override
  public int read(long position, byte[] buffer, int offset, int length) {
    return whole().read(position, buffer, offset, length, outside);
  }

  @Override
  public int readForward(long position, byte[] buffer, int offset, int length) {
    if (spool != null) {
      return read(position, buffer, offset, length);
    }
    int wanted = (int) Math.min(head.length, position + length);
    if (headBytes < wanted) {
      headBytes += decode(head, headBytes, wanted - headBytes);
    }
    int done = (int) Math.max(0, Math.min(length, headBytes - position));
    System.arraycopy(head, (int) Math.min(position, headBytes), buffer, offset, done);
    if (done == length) {
      return done;
    } else if (position + done < decodedBytes) {
      return read(position, buffer, offset, length);
    }
    byte[] skipped = new byte[(int) Math.min(STEP_BYTES, position + done - decodedBytes)];
    while (!ended && decodedBytes < position) {
      int unused = decode(skipped, 0, (int) Math.min(skipped.length, position - decodedBytes));
    }
    return done + decode(buffer, offset + done, length - done);
  }

  /** Hands over the expansion, even of data that break off: what came before a cut is sound. */
  Salvage salvage() {
    String reason = null;
    try {
      Spool unused = whole();
    } catch (BadInputException e) {
      if (!cut) {
        throw e;
      }
      reason = e.getMessage();
    }
    Spool all = Objects.requireNonNull(spool);
    spool = null;
    return new Salvage(all, reason);
  }

  private Spool whole() {
    if (damage != null) {
      throw damage;
    }
    if (spool == null) {
      spool = Spool.create(outside);
      if (decodedBytes == headBytes) {
        spool.append(head, headBytes, outside);
      } else {
        restart();
      }
      byte[] step = new byte[STEP_BYTES];
      while (!ended) {
        int count = decodeSome(step, 0, step.length);
        spool.append(step, count, outside);
      }
    } else if (!ended) {
      outside.throwIfAny();
    }
    return spool;
  }

  private void restart() {
    IOUtils.closeStream(output);
    output = null;
    input = new ContentStream(packed, STEP_BYTES);
    decodedBytes = 0;
    ended = false;
  }

  private int decode(byte[] buffer, int offset, int length) {
    int done = 0;
    while (done < length && !ended) {
      done += decodeSome(buffer, offset + done, length - done);
    }
    return done;
  }

  private int decodeSome(byte[] buffer, int offset, int length) {
    if (damage != null) {
      throw damage;
    }
    try {
      if (output == null) {
        output = decoder.open(input);
      }
      int count = output.read(buffer, offset, length);
      ended = count < 0;
      decodedBytes += Math.max(0, count);
      WrappingLimits.checkRatio(decodedBytes, input.position());
      limit.accept(decodedBytes);
      return Math.max(0, count);
    } catch (IOException | RuntimeException e) {
      outside.throwIfAny();
      damage = describe(e);
      throw damage;
    }
  }

  private BadInputException describe(Exception failure) {
    if (failure instanceof BadInputException bad) {
      return bad;
    }
    // The bzip2 decoder reads ahead, and may have met the end before the damage.
    cut = input.ranOut() && !(failure instanceof DamagedBzip2Exception);
    return cut
        ? breaksOff(decoder, packed)
        : new BadInputException(
            "The file is damaged (in its "
                + decoder.title()
                + " data: "
                + failure.getMessage()
                + "); fetch it again",
            failure);
  }

  @Override
  public void close() {
    IOUtils.closeStream(output);
    packed.close();
    if (spool != null) {
      spool.close();
    }
  }
}
