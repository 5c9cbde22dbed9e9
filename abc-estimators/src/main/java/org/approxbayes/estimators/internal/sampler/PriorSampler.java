package org.approxbayes.estimators.internal.sampler;

import org.approxbayes.api.Campaign;
import org.approxbayes.api.Sampler;

/** Every row from the prior. The table then serves any observation. */
public final class PriorSampler implements Sampler {
    @Override
    public String name() {
        return "prior";
    }

    @Override
    public String description() {
        return "every row from the prior; the table serves any observation";
    }

    @Override
    public boolean sequential() {
        return false;
    }

    @Override
    public void run(Campaign campaign) {
        campaign.fillFromPrior();
    }
}
