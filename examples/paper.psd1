# The two surveys of Wang et al. 2016. README.md in this folder says where the files come from.
#   Invoke-SurveyReprocessing -Path paper.psd1 -OutputPath results
@{
    Surveys   = @(
        @{
            Name           = 'DR12 on GAMA'
            Catalog        = 'data/dr12*.csv'
            Map            = 'data/gama*_250.fits'
            Wavelength     = 250
            Background     = 'LocalMode'
            MagnitudeLimit = 20.4
            RedshiftEdges  = 0.02, 0.1, 0.2, 0.3
        }
        @{
            Name           = 'Stripe 82'
            Catalog        = 'data/stripe82.csv'
            Map            = 'data/helms_250.fits', 'data/hers_250.fits'
            MagnitudeLimit = 22.4
            # TemplatePath = 'data/kcorrect'
        }
    )
    Published = @{ Path = 'data/published.csv'; Name = 'Dye et al. 2010'; Cosmology = @{ H0 = 71; OmegaM = 0.27 } }
    Variants  = @{
        Cold = @{ DustTemperature = 15 }
        Warm = @{ DustTemperature = 25 }
    }
}
