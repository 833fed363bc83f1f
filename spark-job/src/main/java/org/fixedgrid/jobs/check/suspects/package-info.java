/**
 * Finds whole scans that depart from their neighbours in time, from the statistics of their tiles.
 */
@NullMarked
package org.fixedgrid.jobs.check.suspects;

import org.jspecify.annotations.NullMarked;
