package org.fixedgrid.reconcile.match;

import java.util.List;
import org.fixedgrid.dataset.DataFile;
import org.fixedgrid.dataset.DatasetFolder;

/**
 * The files to read of one input dataset.
 *
 * @param index its place among the inputs
 */
public record Source(int index, DatasetFolder dataset, List<DataFile> files) {}
