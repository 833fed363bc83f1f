package org.fixedgrid.read.formats.netcdf;

import io.jhdf.dataset.DatasetBase;
import io.jhdf.exceptions.HdfFilterException;
import io.jhdf.filter.FilterManager;
import io.jhdf.filter.FilterPipeline;
import io.jhdf.object.message.FilterPipelineMessage;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.zip.DataFormatException;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.read.codec.deflate.Inflate;

/**
 * Undoes a variable's HDF5 filters. Deflate and shuffle, which nearly every file uses, work in
 * buffers that are used again; the others are jHDF's, or were added to its {@link FilterManager}.
 */
final class ChunkFilters {
  private static final int DEFLATE = 1;
  private static final int SHUFFLE = 2;
  private static final int FLETCHER32 = 3;
  private static final int CHECKSUM_BYTES = 4;

  private final String variable;
  private final List<FilterInfo> filters;
  private final int elementBytes;
  private final int chunkBytes;
  private byte[] inflated = new byte[0];
  private byte[] unshuffled = new byte[0];

  ChunkFilters(DatasetBase dataset, int chunkBytes) {
    this.variable = dataset.getName();
    this.elementBytes = dataset.getDataType().getSize();
    this.chunkBytes = chunkBytes;
    filters =
        dataset.getHeader().getMessagesOfType(FilterPipelineMessage.class).stream()
            .flatMap(message -> message.getFilters().stream())
            .toList();
  }

  /** The chunk's elements, at the start of an array that is good until the next call. */
  byte[] decode(byte[] stored, int storedLength, BitSet skipped) {
    byte[] data = stored;
    int length = storedLength;
    for (int i = filters.size() - 1; i >= 0; i--) {
      FilterInfo filter = filters.get(i);
      if (skipped.get(i) || (filter.getId() == SHUFFLE && elementBytes == 1)) {
        continue;
      }
      switch (filter.getId()) {
        case DEFLATE -> {
          length = inflate(data, length);
          data = inflated;
        }
        case SHUFFLE -> data = unshuffle(data, length);
        case FLETCHER32 -> length = checked(data, length);
        default -> {
          data = throughJhdf(filter, Arrays.copyOf(data, length));
          length = data.length;
        }
      }
    }
    if (length != chunkBytes) {
      throw damaged("has " + length + " bytes, not " + chunkBytes);
    }
    return data;
  }

  private int inflate(byte[] data, int length) {
    if (inflated.length == 0 || inflated == data) {
      // netCDF adds the checksum before it compresses.
      inflated = new byte[chunkBytes + CHECKSUM_BYTES];
    }
    try {
      return Inflate.FASTEST.run(data, length, inflated);
    } catch (DataFormatException e) {
      throw damaged("does not inflate");
    }
  }

  private byte[] unshuffle(byte[] data, int length) {
    if (unshuffled.length < length || unshuffled == data) {
      unshuffled = new byte[length];
    }
    byte[] out = unshuffled;
    int count = length / elementBytes;
    if (elementBytes == 2) {
      for (int i = 0; i < count; i++) {
        out[2 * i] = data[i];
        out[2 * i + 1] = data[count + i];
      }
    } else {
      for (int plane = 0; plane < elementBytes; plane++) {
        for (int i = 0; i < count; i++) {
          out[i * elementBytes + plane] = data[plane * count + i];
        }
      }
    }
    int whole = count * elementBytes;
    System.arraycopy(data, whole, out, whole, length - whole);
    return out;
  }

  // jHDF neither checks nor removes the checksum. Sums of big-endian words, modulo 65535.
  private int checked(byte[] data, int length) {
    int end = length - CHECKSUM_BYTES;
    if (end < 0) {
      throw damaged("lacks its checksum");
    }
    int sum = 0;
    int sumOfSums = 0;
    for (int i = 0; i < end; i += 2) {
      sum = (sum + word(data[i], i + 1 < end ? data[i + 1] : 0)) % 0xFFFF;
      sumOfSums = (sumOfSums + sum) % 0xFFFF;
    }
    if (sum != word(data[end + 1], data[end]) % 0xFFFF
        || sumOfSums != word(data[end + 3], data[end + 2]) % 0xFFFF) {
      throw damaged("fails its checksum");
    }
    return end;
  }

  private static int word(byte high, byte low) {
    return (high & 0xFF) << 8 | (low & 0xFF);
  }

  private byte[] throughJhdf(FilterInfo filter, byte[] data) {
    FilterPipeline pipeline;
    try {
      pipeline = FilterManager.getPipeline(List.of(filter));
    } catch (HdfFilterException unknown) {
      throw new BadInputException(
          "The variable "
              + variable
              + " is compressed with HDF5 filter "
              + filter.getId()
              + ", which fixedgrid cannot decode; rewrite the file with nccopy -F none -d 1",
          unknown);
    }
    return pipeline.decode(data);
  }

  private BadInputException damaged(String fault) {
    return new BadInputException(
        "The file is damaged: a chunk of " + variable + " " + fault + "; fetch it again");
  }
}
