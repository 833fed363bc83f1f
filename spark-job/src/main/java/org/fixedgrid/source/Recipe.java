package org.fixedgrid.source;

import java.io.Serializable;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.regrid.Regridding;

/** All that a task needs, besides a scene, to make its rows. */
public record Recipe(Storage storage, ReadOptions options, Regridding regridding)
    implements Serializable {}
