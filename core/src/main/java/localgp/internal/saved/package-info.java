/** Internal: the named values that a model is saved as, free of any file format. */
package localgp.internal.saved;
