package org.fixedgrid.read.scene;

import java.io.IOException;
import org.fixedgrid.io.archive.Source;

/** A {@link SceneFormat} whose files may carry GSICS coefficients of their own. */
public interface EmbeddedGsics {
  /**
   * Whether the format has a place for this part's coefficients. A reflectance without one is left
   * as it is, and a brightness temperature is refused.
   */
  boolean carriesGsics(Part part);

  /** Throws as {@link #openWithGsics} would, but decodes nothing. Segmented formats need it. */
  default void checkGsics(Source source, Part part) throws IOException {}

  /**
   * Like {@link SceneFormat#open}, with the radiances corrected.
   *
   * @throws org.fixedgrid.error.BadInputException if this file's coefficients are absent or unset
   */
  PartReader openWithGsics(Source source, Part part, ReadOptions options) throws IOException;
}
