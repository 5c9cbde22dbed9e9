/** The recipe that makes every choice by a held-out log score. */
@NullMarked
package org.approxbayes.estimators.internal.method.score;

import org.jspecify.annotations.NullMarked;
