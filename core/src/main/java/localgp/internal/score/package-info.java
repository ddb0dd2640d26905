/** Internal: accuracy and calibration scores of predictions. */
package localgp.internal.score;
