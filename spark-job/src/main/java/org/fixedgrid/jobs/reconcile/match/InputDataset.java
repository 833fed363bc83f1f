package org.fixedgrid.jobs.reconcile.match;

import java.io.Serializable;
import java.util.List;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.read.DatasetRows;

/**
 * The files to read of one input dataset.
 *
 * @param index its place among the inputs
 */
public record InputDataset(
    int index, DatasetRows rows, List<DataFile> files, ReflectanceConversion conversion)
    implements Serializable {}
