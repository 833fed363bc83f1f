package org.fixedgrid.read.formats.xrit;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.binary.UnwrappedBytes;
import org.fixedgrid.read.formats.seviri.SeviriCalibration.Coefficients;
import org.fixedgrid.read.formats.seviri.SeviriPrologue;
import org.fixedgrid.read.scene.CountTable;
import org.fixedgrid.read.scene.EmbeddedGsics;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.PixelRows;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.SceneFormat;

/** CGMS LRIT and HRIT: one band of one segment a file, plain or in bzip2. */
public final class XritFormat implements SceneFormat, EmbeddedGsics {
  private static final int BLOCK_ROWS = 32;

  @Override
  public String name() {
    return "LRIT/HRIT";
  }

  @Override
  public Optional<NameHint> hint(String fileName) {
    if (fileName.startsWith("-000-", 1)) {
      return EumetsatName.parse(fileName).map(EumetsatName::hint);
    }
    if (!fileName.startsWith("IMG_")) {
      return Optional.empty();
    }
    // JMA's names tell the instrument only by AHI's own bands. COMS-1's do not give the start.
    return JmaXrit.Name.parse(fileName)
        .filter(name -> name.band().startsWith("B"))
        .map(name -> new NameHint(null, "AHI", name.slot(), name.band()))
        .or(
            () ->
                KmaXrit.Name.parse(fileName)
                    .filter(KmaXrit.Name::isGk2a)
                    .map(
                        name -> new NameHint(KmaXrit.GK2A, KmaXrit.AMI, name.time(), name.band())));
  }

  @Override
  public boolean recognises(Source source) throws IOException {
    return XritHeader.begins(UnwrappedBytes.of(source));
  }

  @Override
  public List<Part> describe(Source source, ReadOptions options) throws IOException {
    UnwrappedBytes content = UnwrappedBytes.of(source);
    XritHeader header = XritHeader.read(content);
    if (header.fileType() != XritHeader.IMAGE_FILE) {
      if (isCompanion(header)) {
        return List.of();
      }
      throw new BadInputException(
          "The file holds no image: it is an LRIT/HRIT file of type " + header.fileType());
    }
    DataField ignored = new DataField(content, header, options);
    try {
      XritImage image = image(source, header);
      return List.of(
          new Part(
              name(),
              source.file(),
              "",
              image.scan(),
              image.band(),
              options.apply(image.grid()),
              image.window(),
              image.segment(),
              image.start(),
              image.lineTimes(),
              header.timeStamp().orElse(image.start())));
    } catch (IllegalArgumentException e) {
      throw new BadInputException("The header gives no possible grid: " + e.getMessage(), e);
    }
  }

  private static boolean isCompanion(XritHeader header) {
    return (header.fileType() == XritHeader.PROLOGUE_FILE
            || header.fileType() == XritHeader.EPILOGUE_FILE)
        && EumetsatName.parse(header.annotation()).isPresent();
  }

  // Records from 128 up differ by mission, and only the name within the file tells which it is.
  private static XritImage image(Source source, XritHeader header) throws IOException {
    String annotation = header.annotation();
    Optional<EumetsatName> eumetsat = EumetsatName.parse(annotation);
    if (eumetsat.isPresent()) {
      EumetsatSegment file = new EumetsatSegment(source, header, eumetsat.get());
      return eumetsat.get().isMsg()
          ? SeviriXrit.image(header, file)
          : MsuGsXrit.image(header, file);
    }
    return JmaXrit.Name.parse(annotation)
        .map(name -> JmaXrit.image(header, name))
        .or(() -> KmaXrit.Name.parse(annotation).map(name -> KmaXrit.image(header, name)))
        .orElseThrow(
            () ->
                new BadInputException(
                    "The image '"
                        + annotation
                        + "' is not of MSG, Electro-L, MTSAT, HimawariCast, COMS-1 or GK-2A"));
  }

  @Override
  public PartReader open(Source source, Part part, ReadOptions options) throws IOException {
    return open(source, options, Coefficients.NOMINAL);
  }

  @Override
  public boolean carriesGsics(Part part) {
    return part.scan().instrument().equals(SeviriPrologue.INSTRUMENT)
        && part.band().kind() == Kind.TEMPERATURE;
  }

  @Override
  public void checkGsics(Source source, Part part) throws IOException {
    XritHeader header = XritHeader.read(UnwrappedBytes.of(source));
    CountTable ignored = image(source, header).table().apply(Coefficients.GSICS);
  }

  @Override
  public PartReader openWithGsics(Source source, Part part, ReadOptions options)
      throws IOException {
    return open(source, options, Coefficients.GSICS);
  }

  private static PartReader open(Source source, ReadOptions options, Coefficients coefficients)
      throws IOException {
    UnwrappedBytes content = UnwrappedBytes.of(source);
    XritHeader header = XritHeader.read(content);
    XritImage image = image(source, header);
    CountTable table = image.table().apply(coefficients);
    XritImage.Rows rows =
        image.arrangement().of(new DataField(content, header, options).rows(), options.quality());
    return new PartReader() {
      @Override
      public PixelRows read(int row) throws IOException {
        short[][] block = new short[Math.min(BLOCK_ROWS, header.lines() - row)][];
        for (int index = 0; index < block.length; index++) {
          block[index] = rows.get(row + index);
        }
        return new PixelRows.Counts(row, block, table);
      }

      @Override
      public void finish() throws IOException {
        content.drain(header.fileBytes());
      }
    };
  }
}
