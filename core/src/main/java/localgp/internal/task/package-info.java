/** Internal: work that another thread can stop. */
package localgp.internal.task;
