/** Series at points and over regions, from a dataset or from the files of scenes. */
@NullMarked
package org.fixedgrid.jobs.extract;

import org.jspecify.annotations.NullMarked;
