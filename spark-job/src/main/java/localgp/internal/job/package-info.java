/** Internal, and free to change: the commands predict, fit, evaluate and explain. */
package localgp.internal.job;
