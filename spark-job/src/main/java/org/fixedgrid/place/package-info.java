/**
 * Between reading and regridding: where a scene's pixels truly lie, given the height of the ground,
 * that of the clouds, and the error of the satellite's own navigation. Nothing here knows Spark.
 */
@NullMarked
package org.fixedgrid.place;

import org.jspecify.annotations.NullMarked;
