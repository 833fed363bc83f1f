package org.fixedgrid.read.codec.jpegls;

import io.jhdf.filter.Filter;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.read.scene.Limits;

/** HDF5 filter 32018, in which each chunk is one bare JPEG-LS stream. */
public final class JpegLsFilter implements Filter {
  private static final int SAMPLE_BYTES = 0;
  private static final int ROWS = 2;
  private static final int COLUMNS = 3;

  @Override
  public int getId() {
    return 32018;
  }

  @Override
  public String getName() {
    return "JPEG-LS";
  }

  /** Samples of one byte, or of two with the low one first. */
  @Override
  public byte[] decode(byte[] stream, int[] parameters) {
    JpegLsFrame frame = JpegLsFrame.parse(stream);
    if (parameters.length <= COLUMNS
        || parameters[SAMPLE_BYTES] != frame.sampleBytes()
        || parameters[ROWS] != frame.rows()
        || parameters[COLUMNS] != frame.cols()) {
      throw damaged("is not of the size that its variable declares");
    }
    long bytes = (long) frame.rows() * frame.cols() * frame.sampleBytes();
    byte[] samples = new byte[Limits.checkBlock("a JPEG-LS chunk", bytes)];
    new ScanDecoder(frame, new JpegLsBits(stream, frame.dataStart())).decodeInto(samples);
    return samples;
  }

  static BadInputException damaged(String fault) {
    return new BadInputException(
        "The file is damaged: a JPEG-LS chunk " + fault + "; fetch it again");
  }
}
