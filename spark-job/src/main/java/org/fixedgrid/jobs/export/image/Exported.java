package org.fixedgrid.jobs.export.image;

import java.util.List;

/**
 * What an export has done.
 *
 * @param files in a cube, the images that were new or had changed
 * @param removed the images that a cube lost, because they were taken out of the dataset
 * @param hasImages whether the selection has any, written now or before
 * @param notes sentences on what was left as it is
 * @param groups the names of a cube's groups; none if it has one series, at its root
 */
public record Exported(
    long files,
    long bytes,
    long removed,
    boolean hasImages,
    List<String> notes,
    List<String> groups) {}
