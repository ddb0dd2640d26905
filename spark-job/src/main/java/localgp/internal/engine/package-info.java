/** Internal, and free to change: training and predicting, for the commands and the ML stages. */
package localgp.internal.engine;
