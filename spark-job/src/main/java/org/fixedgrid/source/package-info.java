/**
 * Scenes as dataset rows: the engine under both the {@code fixedgrid} data source and harmonise.
 */
@NullMarked
package org.fixedgrid.source;

import org.jspecify.annotations.NullMarked;
