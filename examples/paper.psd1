# The two surveys of Wang et al. 2016. README.md in this folder says where the files come from.
#   Invoke-SurveyReprocessing -Path paper.psd1 -OutputPath results
# The baseline repeats the paper's method, with its biases. Publish the numbers in results/variants/Best.
@{
    # The paper uses photometric redshifts alone.
    Column    = @{ SpectroscopicRedshift = $null; RedshiftQuality = $null }

    # Exclude = 'data/exclude/*'
    Surveys   = @(
        @{
            Name           = 'DR12 on GAMA'
            Catalog        = 'data/dr12_g09.csv', 'data/dr12_g12.csv', 'data/dr12_g15.csv'
            Map            = @(
                @{ Path = 'data/HATLAS_GAMA9_DR1_BACKSUB250.FITS'; ErrorMap = 'data/HATLAS_GAMA9_DR1_SIGMA250.FITS' }
                @{ Path = 'data/HATLAS_GAMA12_DR1_BACKSUB250.FITS'; ErrorMap = 'data/HATLAS_GAMA12_DR1_SIGMA250.FITS' }
                @{ Path = 'data/HATLAS_GAMA15_DR1_BACKSUB250.FITS'; ErrorMap = 'data/HATLAS_GAMA15_DR1_SIGMA250.FITS' }
            )
            Wavelength     = 250
            Background     = 'LocalMode'
            MagnitudeLimit = 20.4
            RedshiftEdges  = 0.02, 0.1, 0.2, 0.3
        }
        @{
            Name           = 'Stripe 82'
            Catalog        = 'data/stripe82.csv'

            # The releases of HerS and HeLMS name their maps differently. Give the names of yours.
            Map            = 'data/hers*PSW.fits', 'data/helms*PSW.fits'
            MagnitudeLimit = 22.4
            # TemplatePath = 'data/kcorrect'
        }
    )
    Published = @{
        Path       = 'data/L250microns.dat'
        Name       = 'Marchetti et al. 2016'
        Wavelength = 250
        Cosmology  = @{ H0 = 70; OmegaM = 0.3 }
    }
    Variants  = @{
        # On real maps, add ColorCorrection = $true.
        Best = @{ Preset = 'Best'; Column = @{}; Background = 'None' }
        Cold = @{ DustTemperature = 15 }
        Warm = @{ DustTemperature = 25 }
    }
}
