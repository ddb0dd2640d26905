/**
 * Internal, and free to change: the commands predict, fit, update, suggest, evaluate and explain.
 */
package localgp.internal.job;
