/**
 * The geometry as Spark SQL functions. {@link org.fixedgrid.sql.FixedGridExtensions}, {@link
 * org.fixedgrid.sql.FixedGridCatalog} and {@link org.fixedgrid.sql.FixedGridFunctions} are three
 * ways to load the same ones.
 *
 * <p>The classes that hold an {@code invoke} method are public only so that Spark's generated code
 * can call them. Their outer classes are not, which keeps them out of the API.
 */
@NullMarked
package org.fixedgrid.sql;

import org.jspecify.annotations.NullMarked;
